package bench;

import bench.Records.HasTime;
import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.serialization.AbstractDeserializationSchema;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.filesystem.bucketassigners.BasePathBucketAssigner;

/** Sources and sinks: files, or topics when `brokers` is given. bench/jobs/endpoints.ts reads the same parameters. */
record Endpoints(StreamExecutionEnvironment env, JSONObject params) {
  /** Turns watermark alignment on. It is an option of ours because Flink has it only in code. */
  private static final ConfigOption<Duration> MAX_DRIFT =
      ConfigOptions.key("bench.max-drift").durationType().defaultValue(Duration.ZERO);

  <T extends HasTime> DataStream<T> read(String side, Class<T> type) {
    WatermarkStrategy<T> watermarks =
        WatermarkStrategy.<T>forBoundedOutOfOrderness(Duration.ofMillis(params.getLongValue("outOfOrdernessMs")))
            .withTimestampAssigner((record, previous) -> record.timeMs());
    Duration maxDrift = env.getConfiguration().get(MAX_DRIFT);
    if (!maxDrift.isZero()) {
      Duration every = Duration.ofMillis(env.getConfig().getAutoWatermarkInterval());
      watermarks = watermarks.withWatermarkAlignment("inputs", maxDrift, every);
    }
    String place = params.getString(side);
    Source<T, ?, ?> source =
        params.containsKey("brokers")
            ? topicSource(place, type)
            : FileSource.forRecordStreamFormat(new JsonLines.Format<>(type), new Path(place)).build();
    return env.fromSource(source, watermarks, side);
  }

  @SuppressWarnings("unchecked")
  void write(DataStream<?> rows) {
    String place = params.getString("output");
    ((DataStream<Object>) rows).sinkTo(params.containsKey("brokers") ? topicSink(place) : fileSink(place));
  }

  private boolean isLive() {
    return params.containsKey("live");
  }

  private <T> KafkaSource<T> topicSource(String topic, Class<T> type) {
    var source =
        KafkaSource.<T>builder()
            .setBootstrapServers(params.getString("brokers"))
            .setTopics(topic)
            .setValueOnlyDeserializer(new JsonValues<>(type))
            .setProperty("isolation.level", "read_committed")
            .setProperty("max.poll.records", "5000");
    return (isLive() ? source : source.setBounded(OffsetsInitializer.latest())).build();
  }

  private Sink<Object> topicSink(String topic) {
    return KafkaSink.builder()
        .setBootstrapServers(params.getString("brokers"))
        .setRecordSerializer(
            KafkaRecordSerializationSchema.builder()
                .setTopic(topic)
                .setValueSerializationSchema(new JsonRows())
                .build())
        .setDeliveryGuarantee(isLive() ? DeliveryGuarantee.AT_LEAST_ONCE : DeliveryGuarantee.EXACTLY_ONCE)
        .setTransactionalIdPrefix(topic)
        .setProperty("transaction.timeout.ms", "600000")
        .setProperty("linger.ms", isLive() ? "0" : "50")
        .setProperty("batch.size", isLive() ? "16384" : "524288")
        .build();
  }

  private static Sink<Object> fileSink(String directory) {
    return FileSink.forBulkFormat(new Path(directory), JsonLines.Writer::new)
        .withBucketAssigner(new BasePathBucketAssigner<>())
        .build();
  }

  private static final class JsonRows implements SerializationSchema<Object> {
    @Override
    public byte[] serialize(Object row) {
      return JSON.toJSONBytes(row);
    }
  }

  private static final class JsonValues<T> extends AbstractDeserializationSchema<T> {
    private final Class<T> type;

    JsonValues(Class<T> type) {
      super(type);
      this.type = type;
    }

    @Override
    public T deserialize(byte[] value) {
      return JSON.parseObject(value, type);
    }
  }
}
