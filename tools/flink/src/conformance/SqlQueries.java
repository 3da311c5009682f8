package conformance;

import com.alibaba.fastjson2.JSONObject;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.types.Row;

/** The joins and aggregate functions that only Flink SQL has, planned by its own planner. */
final class SqlQueries {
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

  /** The last column gives each row its timestamp. */
  static DataStream<String> aggregate(JSONObject window, DataStream<Event> events) {
    String type = window.getString("type");
    String function = type.equals("sliding") ? "HOP" : type.equals("session") ? "SESSION" : "TUMBLE";
    String arguments =
        Stream.of("slide", "size", "gap")
            .filter(window::containsKey)
            .map(name -> span(window.getIntValue(name)))
            .collect(Collectors.joining(", "));
    String query =
        """
        SELECT `key`, %1$s_START(rt, %2$s), %1$s_END(rt, %2$s), COUNT(*), COUNT(*) FILTER (WHERE amount > 0),
          SUM(amount), MIN(amount), MAX(amount), AVG(CAST(amount AS DOUBLE)), COUNT(DISTINCT amount),
          %1$s_ROWTIME(rt, %2$s)
        FROM events GROUP BY `key`, %1$s(rt, %2$s)
        """
            .formatted(function, arguments);
    StreamTableEnvironment tables = StreamTableEnvironment.create(events.getExecutionEnvironment());
    tables.getConfig().setLocalTimeZone(ZoneOffset.UTC);
    DataStream<Row> rows =
        events.map(
            event -> Row.of(event.key, event.ts, event.id, Aggregates.amountOf(event)),
            Types.ROW_NAMED(
                new String[] {"key", "ts", "id", "amount"}, Types.STRING, Types.LONG, Types.STRING, Types.INT));
    tables.createTemporaryView("events", rows, timed().column("amount", "INT").build());
    return tables.toDataStream(tables.sqlQuery(query)).map(SqlQueries::allButLast, Types.STRING);
  }

  private static String allButLast(Row row) {
    Object[] cells = new Object[row.getArity() - 1];
    for (int at = 0; at < cells.length; at++) {
      Object cell = row.getField(at);
      cells[at] = cell instanceof LocalDateTime time ? time.toInstant(ZoneOffset.UTC).toEpochMilli() : cell;
    }
    return Pipelines.row(cells);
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
    return "l.rt " + (ms < 0 ? "- " : "+ ") + span(Math.abs(ms));
  }

  private static String span(int ms) {
    return String.format(Locale.ROOT, "INTERVAL '%d.%03d' SECOND", ms / 1000, ms % 1000);
  }
}
