package conformance;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONArray;
import com.alibaba.fastjson2.JSONObject;
import com.alibaba.fastjson2.JSONWriter;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/** Reads a script from each line of standard input, and writes a line with what Flink did at each of its steps. */
public final class Main {
  private final Map<String, Integer> sourceIds = new HashMap<>();
  private final Map<String, Long> watermarks = new HashMap<>();
  /** One entry a step, and a last one for the end of input. */
  private final List<JSONObject> answer = new ArrayList<>();

  private JSONObject effects;

  public static void main(String[] args) throws Exception {
    var scripts = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = scripts.readLine()) != null; ) {
      System.out.println(JSON.toJSONString(new Main().run(JSON.parseObject(line)), JSONWriter.Feature.WriteNulls));
    }
    System.exit(0);
  }

  private List<JSONObject> run(JSONObject script) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(1);
    Long boundMs = script.getLong("outOfOrderness");
    try {
      Pipelines.build(script.getJSONObject("spec"), source(env, "left", boundMs), source(env, "right", boundMs));
    } catch (IllegalArgumentException refusal) {
      return List.of(JSONObject.of("rows", new JSONArray(), "late", new JSONArray(), "failure", refusal.getMessage()));
    }
    List<JSONArray> steps = new ArrayList<>(script.getList("steps", JSONArray.class));
    steps.add(JSONArray.of("watermark", "both", Long.MAX_VALUE));
    try (SteppedJob job = new SteppedJob(env.getStreamGraph(), this::collect)) {
      for (JSONArray step : steps) {
        effects = JSONObject.of("rows", new JSONArray(), "late", new JSONArray());
        answer.add(effects);
        try {
          take(job, step);
        } catch (Exception failure) {
          effects.put("failure", failure.getMessage());
          break;
        }
        effects.put("dropped", job.takeDroppedCount());
      }
    }
    return answer;
  }

  /** The source only gives the graph its shape: it never runs. With a bound, Flink generates the watermarks. */
  private DataStream<Event> source(StreamExecutionEnvironment env, String side, Long boundMs) {
    DataStream<Event> stream = env.fromData(new Event("", 0, ""));
    sourceIds.put(side, stream.getId());
    if (boundMs == null) return stream;
    return stream.assignTimestampsAndWatermarks(WatermarkStrategy.forBoundedOutOfOrderness(Duration.ofMillis(boundMs)));
  }

  private void take(SteppedJob job, JSONArray step) throws Exception {
    switch (step.getString(0)) {
      case "watermark" -> {
        String sides = step.getString(1);
        long time = step.getLongValue(2);
        for (String side : sides.equals("both") ? List.of("left", "right") : List.of(sides)) {
          // A source passes on only the watermarks that rise.
          if (time <= watermarks.getOrDefault(side, Long.MIN_VALUE)) continue;
          watermarks.put(side, time);
          job.send(sourceIds.get(side), new Watermark(time));
        }
      }
      case "clock" -> job.advanceClock(step.getLongValue(1));
      case "restart" -> {
        watermarks.clear();
        job.restart();
      }
      default -> {
        Event event = new Event(step.getString(1), step.getLongValue(2), step.getString(3));
        job.send(sourceIds.get(step.getString(0)), new StreamRecord<>(event, event.ts));
      }
    }
  }

  private void collect(String output, StreamRecord<?> record) {
    JSONArray row = JSON.parseArray((String) record.getValue());
    row.add(record.hasTimestamp() ? Pipelines.time(record.getTimestamp()) : null);
    effects.getJSONArray(output).add(row);
  }
}
