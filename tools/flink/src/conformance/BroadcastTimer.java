package conformance;

import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;

/** Reports when the watermark reaches each record, beside a broadcast input that it ignores. */
final class BroadcastTimer extends KeyedBroadcastProcessFunction<String, Event, Event, String> {
  @Override
  public void processElement(Event event, ReadOnlyContext ctx, Collector<String> out) {
    ctx.timerService().registerEventTimeTimer(event.ts);
  }

  @Override
  public void processBroadcastElement(Event event, Context ctx, Collector<String> out) {}

  @Override
  public void onTimer(long time, OnTimerContext ctx, Collector<String> out) {
    out.collect(Pipelines.row(ctx.getCurrentKey()));
  }
}
