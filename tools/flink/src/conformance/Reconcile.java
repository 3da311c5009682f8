package conformance;

import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;

/** Pairs a key's two records, or reports the one whose partner has not come in time. */
final class Reconcile extends KeyedCoProcessFunction<String, Event, Event, String> {
  private final long waitMs;
  private transient ValueState<String> left;
  private transient ValueState<String> right;

  Reconcile(long waitMs) {
    this.waitMs = waitMs;
  }

  @Override
  public void open(OpenContext context) {
    left = getRuntimeContext().getState(new ValueStateDescriptor<>("left", Types.STRING));
    right = getRuntimeContext().getState(new ValueStateDescriptor<>("right", Types.STRING));
  }

  @Override
  public void processElement1(Event event, Context ctx, Collector<String> out) throws Exception {
    onRecord(left, event, ctx, out);
  }

  @Override
  public void processElement2(Event event, Context ctx, Collector<String> out) throws Exception {
    onRecord(right, event, ctx, out);
  }

  @Override
  public void onTimer(long time, OnTimerContext ctx, Collector<String> out) throws Exception {
    if (left.value() != null || right.value() != null) settle(out);
  }

  private void onRecord(ValueState<String> own, Event event, Context ctx, Collector<String> out) throws Exception {
    own.update(event.id);
    if (left.value() != null && right.value() != null) settle(out);
    else ctx.timerService().registerEventTimeTimer(ctx.timestamp() + waitMs);
  }

  private void settle(Collector<String> out) throws Exception {
    out.collect(Pipelines.row(left.value(), right.value()));
    left.clear();
    right.clear();
  }
}
