package conformance;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.JoinFunction;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.util.TaggedUnion;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingProcessingTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.WindowAssigner;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Each kind of script as a DataStream program. test/conformance/jobs.ts has the same programs for Sangam. */
final class Pipelines {
  private static final KeySelector<Event, String> KEY = event -> event.key;
  private static final TimeOf<TaggedUnion<Event, Event>> EITHER_TIME =
      either -> (either.isOne() ? either.getOne() : either.getTwo()).ts;

  private interface TimeOf<T> extends Serializable {
    long of(T record);
  }

  static void build(JSONObject spec, DataStream<Event> left, DataStream<Event> right) {
    DataStream<String> rows =
        switch (spec.getString("op")) {
          case "join" -> spec.getString("kind").equals("inner")
              ? join(spec, left, right)
              : coGroup(spec, left, right, outerJoin(spec.getString("kind")));
          case "coGroup" -> coGroup(spec, left, right, (lefts, rights, out) -> out.collect(row(ids(lefts), ids(rights))));
          case "interval" -> intervalJoin(spec, left, right);
          case "sqlInterval" -> SqlQueries.interval(spec, left, right);
          case "asOf" -> SqlQueries.asOf(spec, left, right);
          case "aggregate" -> Aggregates.aggregate(windowed(spec, left.union(right)));
          case "windowReduce" -> Aggregates.rows(windowed(spec, left.union(right)).reduce(Aggregates::joinIds));
          case "runningReduce" -> Aggregates.rows(left.union(right).keyBy(KEY, Types.STRING).reduce(Aggregates::joinIds));
          case "sqlAggregate" -> SqlQueries.aggregate(spec.getJSONObject("window"), left.union(right));
          case "coProcess" -> left.connect(right).keyBy(KEY, KEY, Types.STRING).process(new TimerProbe(spec));
          case "reconcile" -> left.connect(right)
              .keyBy(KEY, KEY, Types.STRING)
              .process(new Reconcile(spec.getLongValue("wait")));
          case "broadcast" -> left.keyBy(KEY, Types.STRING)
              .connect(right.broadcast(new MapStateDescriptor<>("unused", Types.STRING, Types.STRING)))
              .process(new BroadcastTimer());
          default -> throw new IllegalArgumentException("Flink has no counterpart of " + spec);
        };
    output("rows", spec.containsKey("thenCountPer") ? count(rows, duration(spec, "thenCountPer")) : rows);
  }

  static String row(Object... cells) {
    return JSON.toJSONString(cells);
  }

  /** Flink's two extremes, as JavaScript prints its own. */
  static Object time(long time) {
    if (time == Long.MIN_VALUE) return "-Infinity";
    return time == Long.MAX_VALUE ? "Infinity" : time;
  }

  private static DataStream<String> join(JSONObject spec, DataStream<Event> left, DataStream<Event> right) {
    return left.join(right)
        .where(KEY, Types.STRING)
        .equalTo(KEY, Types.STRING)
        .window(assigner(spec.getJSONObject("window"), EITHER_TIME))
        .allowedLateness(duration(spec, "lateness"))
        .apply((JoinFunction<Event, Event, String>) (l, r) -> row(l.id, r.id), Types.STRING);
  }

  private static DataStream<String> coGroup(
      JSONObject spec, DataStream<Event> left, DataStream<Event> right, CoGroupFunction<Event, Event, String> function) {
    return left.coGroup(right)
        .where(KEY, Types.STRING)
        .equalTo(KEY, Types.STRING)
        .window(assigner(spec.getJSONObject("window"), EITHER_TIME))
        .allowedLateness(duration(spec, "lateness"))
        .apply(function, Types.STRING);
  }

  /** The outer join that Flink's users write by hand. */
  private static CoGroupFunction<Event, Event, String> outerJoin(String kind) {
    return (leftEvents, rightEvents, out) -> {
      List<String> lefts = ids(leftEvents);
      List<String> rights = ids(rightEvents);
      if (rights.isEmpty() && !kind.equals("right")) rights.add(null);
      if (lefts.isEmpty() && !kind.equals("left")) lefts.add(null);
      for (String l : lefts) for (String r : rights) out.collect(row(l, r));
    };
  }

  private static WindowedStream<Event, String, TimeWindow> windowed(JSONObject spec, DataStream<Event> events) {
    return events
        .keyBy(KEY, Types.STRING)
        .window(assigner(spec.getJSONObject("window"), (TimeOf<Event>) event -> event.ts))
        .allowedLateness(duration(spec, "lateness"));
  }

  private static <T> WindowAssigner<? super T, TimeWindow> assigner(JSONObject window, TimeOf<T> time) {
    Duration size = duration(window, "size");
    Duration offset = duration(window, "offset");
    long gap = window.getLongValue("gap");
    return switch (window.getString("type")) {
      case "tumbling" -> TumblingEventTimeWindows.of(size, offset);
      case "processingTumbling" -> TumblingProcessingTimeWindows.of(size);
      case "sliding" -> SlidingEventTimeWindows.of(size, duration(window, "slide"), offset);
      case "session" -> EventTimeSessionWindows.withGap(Duration.ofMillis(gap));
      case "dynamicSession" -> EventTimeSessionWindows.<T>withDynamicGap(
          record -> 1 + Math.floorMod(7 * time.of(record), gap));
      default -> throw new IllegalArgumentException("Unknown window " + window);
    };
  }

  /** Always an inner join: DataStream has no other. */
  private static DataStream<String> intervalJoin(JSONObject spec, DataStream<Event> left, DataStream<Event> right) {
    OutputTag<Event> lateLeft = new OutputTag<>("left", left.getType());
    OutputTag<Event> lateRight = new OutputTag<>("right", right.getType());
    var join =
        left.keyBy(KEY, Types.STRING)
            .intervalJoin(right.keyBy(KEY, Types.STRING))
            .between(duration(spec, "lower"), duration(spec, "upper"))
            .sideOutputLeftLateData(lateLeft)
            .sideOutputRightLateData(lateRight);
    if (spec.getBooleanValue("lowerExclusive")) join.lowerBoundExclusive();
    if (spec.getBooleanValue("upperExclusive")) join.upperBoundExclusive();
    var rows =
        join.process(
            new ProcessJoinFunction<Event, Event, String>() {
              @Override
              public void processElement(Event l, Event r, Context ctx, Collector<String> out) {
                out.collect(row(l.id, r.id));
              }
            });
    for (OutputTag<Event> tag : List.of(lateLeft, lateRight)) {
      String side = tag.getId();
      output("late", rows.getSideOutput(tag).map(event -> row(side, event.id), Types.STRING));
    }
    return rows;
  }

  private static DataStream<String> count(DataStream<String> rows, Duration size) {
    WindowFunction<String, String, String, TimeWindow> count =
        (key, window, all, out) -> {
          int rowCount = 0;
          for (String ignored : all) rowCount++;
          out.collect(row("count", rowCount));
        };
    return rows.keyBy(row -> "all", Types.STRING).window(TumblingEventTimeWindows.of(size)).apply(count, Types.STRING);
  }

  private static void output(String name, DataStream<String> rows) {
    rows.map(row -> row, Types.STRING).name(name);
  }

  private static List<String> ids(Iterable<Event> events) {
    List<String> ids = new ArrayList<>();
    for (Event event : events) ids.add(event.id);
    return ids;
  }

  private static Duration duration(JSONObject object, String name) {
    return Duration.ofMillis(object.getLongValue(name));
  }
}
