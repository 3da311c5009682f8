package conformance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.WindowedStream;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/**
 * DataStream has no aggregate functions of its own, so it decides here only which records make up each result, and
 * when. What the functions give is checked against SQL's.
 */
final class Aggregates {
  /** As in test/conformance/aggregate-jobs.ts. */
  static Integer amountOf(Event event) {
    int serial = serialOf(event);
    return serial % 4 == 0 ? null : (7 * serial) % 11 - 5;
  }

  static Event joinIds(Event a, Event b) {
    String[] ids = (a.id + " " + b.id).split(" ");
    Arrays.sort(ids);
    return new Event(a.key, a.ts, String.join(" ", ids));
  }

  static DataStream<String> rows(DataStream<Event> reduced) {
    return reduced.map(event -> Pipelines.row(event.key, event.id), Types.STRING);
  }

  static DataStream<String> aggregate(WindowedStream<Event, String, TimeWindow> windows) {
    return windows.aggregate(new Collect(), new Result());
  }

  /** The number in an id rises with arrival. */
  private static int serialOf(Event event) {
    return Integer.parseInt(event.id.substring(1));
  }

  private static String row(String key, TimeWindow window, List<Event> events) {
    List<Integer> amounts = events.stream().map(Aggregates::amountOf).filter(Objects::nonNull).toList();
    IntSummaryStatistics all = amounts.stream().mapToInt(amount -> amount).summaryStatistics();
    List<Event> inTime =
        events.stream().sorted(Comparator.<Event>comparingLong(e -> e.ts).thenComparing(Aggregates::serialOf)).toList();
    boolean none = amounts.isEmpty();
    return Pipelines.row(
        key,
        window.getStart(),
        window.getEnd(),
        events.size(),
        amounts.stream().filter(amount -> amount > 0).count(),
        none ? null : all.getSum(),
        none ? null : all.getMin(),
        none ? null : all.getMax(),
        none ? null : all.getAverage(),
        amounts.stream().distinct().count(),
        inTime.get(0).id,
        inTime.get(inTime.size() - 1).id);
  }

  private static final class Result implements WindowFunction<List<Event>, String, String, TimeWindow> {
    @Override
    public void apply(String key, TimeWindow window, Iterable<List<Event>> lists, Collector<String> out) {
      out.collect(row(key, window, lists.iterator().next()));
    }
  }

  private static final class Collect implements AggregateFunction<Event, List<Event>, List<Event>> {
    @Override
    public List<Event> createAccumulator() {
      return new ArrayList<>();
    }

    @Override
    public List<Event> add(Event event, List<Event> events) {
      events.add(event);
      return events;
    }

    @Override
    public List<Event> merge(List<Event> a, List<Event> b) {
      a.addAll(b);
      return a;
    }

    @Override
    public List<Event> getResult(List<Event> events) {
      return events;
    }
  }
}
