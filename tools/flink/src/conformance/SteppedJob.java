package conformance;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.event.WatermarkEvent;
import org.apache.flink.streaming.api.graph.StreamEdge;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.StreamOperatorFactory;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.io.PushingAsyncDataInput.DataOutput;
import org.apache.flink.streaming.runtime.operators.windowing.WindowOperator;
import org.apache.flink.streaming.runtime.streamrecord.LatencyMarker;
import org.apache.flink.streaming.runtime.streamrecord.RecordAttributes;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.watermarkstatus.StatusWatermarkValve;
import org.apache.flink.streaming.runtime.watermarkstatus.WatermarkStatus;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.TwoInputStreamOperatorTestHarness;
import org.apache.flink.table.runtime.keyselector.RowDataKeySelector;
import org.apache.flink.util.InstantiationUtil;

/**
 * Runs the operators that the DataStream API or the SQL planner built, on one thread, each in Flink's own test harness. A cluster would
 * interleave two inputs differently each time; here every step has all its effects before the next begins.
 */
@SuppressWarnings({"unchecked", "rawtypes"})
final class SteppedJob implements AutoCloseable {
  private final StreamGraph graph;
  private final BiConsumer<String, StreamRecord<?>> results;
  /** By node id, which puts an operator after those that feed it. */
  private final Map<Integer, Stage> stages = new TreeMap<>();

  private long clockMs;
  private long checkpointId;

  /** What reaches an operator with no successor goes to `results`, under that operator's name. */
  SteppedJob(StreamGraph graph, BiConsumer<String, StreamRecord<?>> results) throws Exception {
    this.graph = graph;
    this.results = results;
    for (StreamNode node : graph.getStreamNodes()) {
      if (!node.getInEdges().isEmpty() && !node.getOutEdges().isEmpty()) stages.put(node.getId(), new Stage(node, null));
    }
  }

  /** Sends a record or a watermark from a source. */
  void send(int sourceId, Object element) throws Exception {
    for (StreamEdge edge : graph.getStreamNode(sourceId).getOutEdges()) deliver(edge, element);
  }

  void advanceClock(long ms) throws Exception {
    clockMs += ms;
    for (Stage stage : stages.values()) {
      stage.harness.setProcessingTime(clockMs);
      stage.passOnOutput();
    }
  }

  /** Takes a checkpoint, and replaces every operator with a new one that is restored from it. */
  void restart() throws Exception {
    checkpointId++;
    for (Map.Entry<Integer, Stage> entry : stages.entrySet()) {
      Stage old = entry.getValue();
      OperatorSubtaskState state = old.harness.snapshot(checkpointId, clockMs);
      old.harness.close();
      entry.setValue(new Stage(old.node, state));
    }
  }

  /** How many records windows have dropped as late since the last call. A metric is the only trace that they leave. */
  long takeDroppedCount() throws ReflectiveOperationException {
    Field metric = WindowOperator.class.getDeclaredField("numLateRecordsDropped");
    metric.setAccessible(true);
    long dropped = 0;
    for (Stage stage : stages.values()) {
      if (stage.harness.getOperator() instanceof WindowOperator window) {
        Counter counter = (Counter) metric.get(window);
        dropped += counter.getCount();
        counter.dec(counter.getCount());
      }
    }
    return dropped;
  }

  @Override
  public void close() throws Exception {
    for (Stage stage : stages.values()) stage.harness.close();
  }

  private void deliver(StreamEdge edge, Object element) throws Exception {
    Stage stage = stages.get(edge.getTargetId());
    if (stage != null) stage.accept(edge, shuffled(edge, element));
    else if (element instanceof StreamRecord record) {
      results.accept(graph.getStreamNode(edge.getTargetId()).getOperatorName(), record);
    }
  }

  /** A record as it comes off the network. SQL's joins rely on the binary form that it has then. */
  private Object shuffled(StreamEdge edge, Object element) throws Exception {
    if (edge.getPartitioner().isPointwise() || !(element instanceof StreamRecord record)) return element;
    TypeSerializer serializer = graph.getStreamNode(edge.getSourceId()).getTypeSerializerOut();
    byte[] bytes = InstantiationUtil.serializeToByteArray(serializer, record.getValue());
    return record.copy(InstantiationUtil.deserializeFromByteArray(serializer, bytes));
  }

  private final class Stage implements DataOutput<Object> {
    final StreamNode node;
    final AbstractStreamOperatorTestHarness harness;
    /** Flink's own merger of the watermarks of a union. */
    final StatusWatermarkValve valve;

    Stage(StreamNode node, OperatorSubtaskState state) throws Exception {
      this.node = node;
      valve = new StatusWatermarkValve(node.getInEdges().size());
      StreamOperatorFactory factory = InstantiationUtil.clone(node.getOperatorFactory());
      KeySelector[] keys = node.getStatePartitioners();
      TypeSerializer[] inputs = node.getTypeSerializersIn();
      if (inputs.length == 2) {
        var operator = (TwoInputStreamOperator) InstantiationUtil.clone(node.getOperator());
        harness = new KeyedTwoInputStreamOperatorTestHarness(operator, keys[0], keys[1], keyType(keys[0]));
      } else if (keys.length == 1) {
        harness = new KeyedOneInputStreamOperatorTestHarness(factory, keys[0], keyType(keys[0]));
      } else {
        harness = new OneInputStreamOperatorTestHarness(factory, 1, 1, 0);
      }
      harness.getExecutionConfig().setAutoWatermarkInterval(graph.getExecutionConfig().getAutoWatermarkInterval());
      harness.setup(node.getTypeSerializerOut());
      harness.setProcessingTime(clockMs);
      if (state != null) harness.initializeState(state);
      harness.open();
    }

    void accept(StreamEdge edge, Object element) throws Exception {
      if (harness instanceof TwoInputStreamOperatorTestHarness two) {
        boolean isFirst = edge.getTypeNumber() == 1;
        if (element instanceof Watermark watermark) {
          if (isFirst) two.processWatermark1(watermark);
          else two.processWatermark2(watermark);
        } else if (isFirst) two.processElement1((StreamRecord) element);
        else two.processElement2((StreamRecord) element);
      } else if (element instanceof Watermark watermark) {
        valve.inputWatermark(watermark, node.getInEdges().indexOf(edge), this);
      } else {
        emitRecord((StreamRecord) element);
      }
      passOnOutput();
    }

    void passOnOutput() throws Exception {
      List<Object> main = drain(harness.getOutput());
      for (StreamEdge edge : node.getOutEdges()) {
        List<Object> elements = edge.getOutputTag() == null ? main : drain(harness.getSideOutput(edge.getOutputTag()));
        for (Object element : elements) deliver(edge, element);
      }
    }

    @Override
    public void emitRecord(StreamRecord<Object> record) throws Exception {
      ((OneInputStreamOperatorTestHarness) harness).processElement(record);
    }

    @Override
    public void emitWatermark(Watermark watermark) throws Exception {
      ((OneInputStreamOperatorTestHarness) harness).processWatermark(watermark);
    }

    @Override
    public void emitWatermarkStatus(WatermarkStatus status) {}

    @Override
    public void emitLatencyMarker(LatencyMarker marker) {}

    @Override
    public void emitRecordAttributes(RecordAttributes attributes) {}

    @Override
    public void emitWatermark(WatermarkEvent event) {}
  }

  /** A script's keys are strings, which SQL wraps in rows. */
  private static TypeInformation keyType(KeySelector selector) {
    return selector instanceof RowDataKeySelector rows ? rows.getProducedType() : Types.STRING;
  }

  private static List<Object> drain(Queue<Object> queue) {
    if (queue == null) return List.of();
    List<Object> elements = new ArrayList<>(queue);
    queue.clear();
    return elements;
  }
}
