package conformance;

import com.alibaba.fastjson2.JSONObject;
import java.util.Locale;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;

/** The joins that only Flink SQL has, planned by its own planner. */
final class SqlJoins {
  static DataStream<String> interval(JSONObject spec, DataStream<Event> left, DataStream<Event> right) {
    String query =
        "SELECT l.id, r.id FROM lefts l %s JOIN rights r ON l.`key` = r.`key` AND r.rt BETWEEN %s AND %s"
            .formatted(kind(spec), shifted(spec.getIntValue("lower")), shifted(spec.getIntValue("upper")));
    return run(query, left, right, timed());
  }

  /** The right side is a versioned table. A result carries the left record's time. */
  static DataStream<String> asOf(JSONObject spec, DataStream<Event> left, DataStream<Event> right) {
    String query =
        "SELECT l.id, r.id, l.rt FROM lefts l %s JOIN rights FOR SYSTEM_TIME AS OF l.rt AS r ON l.`key` = r.`key`"
            .formatted(kind(spec));
    if (spec.containsKey("within")) query += " AND l.ts - r.ts <= " + spec.getIntValue("within");
    return run(query, left, right, timed().primaryKey("key"));
  }

  private static DataStream<String> run(
      String query, DataStream<Event> left, DataStream<Event> right, Schema.Builder rightSchema) {
    StreamTableEnvironment tables = StreamTableEnvironment.create(left.getExecutionEnvironment());
    tables.createTemporaryView("lefts", rows(left), timed().build());
    tables.createTemporaryView("rights", rows(right), rightSchema.build());
    return tables
        .toDataStream(tables.sqlQuery(query))
        .map(row -> Pipelines.row(row.getField(0), row.getField(1)), Types.STRING);
  }

  private static DataStream<Row> rows(DataStream<Event> events) {
    return events.map(
        event -> Row.of(event.key, event.ts, event.id),
        Types.ROW_NAMED(new String[] {"key", "ts", "id"}, Types.STRING, Types.LONG, Types.STRING));
  }

  /** Takes the script's own times and watermarks. */
  private static Schema.Builder timed() {
    return Schema.newBuilder()
        .column("key", "STRING NOT NULL")
        .column("ts", "BIGINT NOT NULL")
        .column("id", "STRING")
        .columnByMetadata("rt", DataTypes.TIMESTAMP_LTZ(3), "rowtime")
        .watermark("rt", "SOURCE_WATERMARK()");
  }

  private static String kind(JSONObject spec) {
    return spec.getString("kind").toUpperCase(Locale.ROOT);
  }

  private static String shifted(int ms) {
    int size = Math.abs(ms);
    return String.format(Locale.ROOT, "l.rt %s INTERVAL '%d.%03d' SECOND", ms < 0 ? "-" : "+", size / 1000, size % 1000);
  }
}
