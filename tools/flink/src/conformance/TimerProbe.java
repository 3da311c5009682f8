package conformance;

import com.alibaba.fastjson2.JSONObject;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.TimeDomain;
import org.apache.flink.streaming.api.TimerService;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;

/** Sets and cancels timers, and reports every call with its place in the key's order and the watermark that it saw. */
final class TimerProbe extends KeyedCoProcessFunction<String, Event, Event, String> {
  private final JSONObject spec;
  private transient ValueState<Integer> calls;
  private transient ListState<String> seen;
  private transient MapState<String, Long> latestTimer;

  TimerProbe(JSONObject spec) {
    this.spec = spec;
  }

  @Override
  public void open(OpenContext context) {
    calls = getRuntimeContext().getState(new ValueStateDescriptor<>("calls", Types.INT));
    seen = getRuntimeContext().getListState(new ListStateDescriptor<>("seen", Types.STRING));
    latestTimer = getRuntimeContext().getMapState(new MapStateDescriptor<>("latestTimer", Types.STRING, Types.LONG));
  }

  @Override
  public void processElement1(Event event, Context ctx, Collector<String> out) throws Exception {
    onRecord("left", "right", event, ctx, out);
  }

  @Override
  public void processElement2(Event event, Context ctx, Collector<String> out) throws Exception {
    onRecord("right", "left", event, ctx, out);
  }

  private void onRecord(String side, String otherSide, Event event, Context ctx, Collector<String> out)
      throws Exception {
    TimerService timers = ctx.timerService();
    seen.add(event.id);
    report(side, List.of(event.id), ctx, out);
    if (spec.getBooleanValue("cancel") && latestTimer.contains(otherSide)) {
      timers.deleteEventTimeTimer(latestTimer.get(otherSide));
      latestTimer.remove(otherSide);
    }
    long time = ctx.timestamp() + spec.getLongValue(side + "Delay");
    timers.registerEventTimeTimer(time);
    latestTimer.put(side, time);
    if (spec.containsKey("processingDelay")) {
      timers.registerProcessingTimeTimer(timers.currentProcessingTime() + spec.getLongValue("processingDelay"));
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext ctx, Collector<String> out) throws Exception {
    List<String> ids = new ArrayList<>();
    seen.get().forEach(ids::add);
    seen.clear();
    boolean isEventTime = ctx.timeDomain() == TimeDomain.EVENT_TIME;
    report((isEventTime ? "event@" : "processing@") + time, ids, ctx, out);
    if (isEventTime && spec.containsKey("again") && !ids.isEmpty()) {
      ctx.timerService().registerEventTimeTimer(time + spec.getLongValue("again"));
    }
  }

  private void report(String call, List<String> ids, Context ctx, Collector<String> out) throws Exception {
    calls.update(calls.value() == null ? 1 : calls.value() + 1);
    Object watermark = Pipelines.time(ctx.timerService().currentWatermark());
    out.collect(Pipelines.row(ctx.getCurrentKey(), calls.value(), call, ids, watermark));
  }
}
