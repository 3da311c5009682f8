package bench;

import bench.Records.Order;
import bench.Records.Payment;
import bench.Rows.Settlement;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;

/** The first of an order and its payment waits under a timer, which the second cancels. */
final class Reconcile extends KeyedCoProcessFunction<String, Order, Payment, Settlement> {
  public static final class Waiting {
    public boolean isOrder;
    public long cents;
    public long deadline;
  }

  private final long waitMs;
  private transient ValueState<Waiting> waiting;

  Reconcile(long waitMs) {
    this.waitMs = waitMs;
  }

  @Override
  public void open(OpenContext context) {
    waiting = getRuntimeContext().getState(new ValueStateDescriptor<>("waiting", Waiting.class));
  }

  @Override
  public void processElement1(Order order, Context ctx, Collector<Settlement> out) throws Exception {
    arrive(true, order.totalCents, ctx, out);
  }

  @Override
  public void processElement2(Payment payment, Context ctx, Collector<Settlement> out) throws Exception {
    arrive(false, payment.amountCents, ctx, out);
  }

  @Override
  public void onTimer(long time, OnTimerContext ctx, Collector<Settlement> out) throws Exception {
    Waiting first = waiting.value();
    out.collect(new Settlement(ctx.getCurrentKey(), first.isOrder ? "unpaid" : "unknown", first.cents));
    waiting.clear();
  }

  private void arrive(boolean isOrder, long cents, Context ctx, Collector<Settlement> out) throws Exception {
    Waiting first = waiting.value();
    if (first == null) {
      first = new Waiting();
      first.isOrder = isOrder;
      first.cents = cents;
      first.deadline = ctx.timestamp() + waitMs;
      waiting.update(first);
      ctx.timerService().registerEventTimeTimer(first.deadline);
      return;
    }
    String outcome = cents == first.cents ? "paid" : "short";
    out.collect(new Settlement(ctx.getCurrentKey(), outcome, Math.min(cents, first.cents)));
    waiting.clear();
    ctx.timerService().deleteEventTimeTimer(first.deadline);
  }
}
