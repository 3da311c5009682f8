package bench;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import com.alibaba.fastjson2.annotation.JSONType;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.kstream.JoinWindows;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.processor.api.ContextualFixedKeyProcessor;
import org.apache.kafka.streams.processor.api.FixedKeyRecord;
import org.apache.kafka.streams.processor.api.RecordMetadata;

/**
 * The benchmark's Kafka workload. Each line of standard input asks for a run over all that two topics hold. The answer is
 * a line with the milliseconds from the first record to the last commit, and another once the application has closed.
 *
 * <p>The topics are keyed by the order, so nothing is repartitioned. Values stay bytes until they match.
 */
public final class IntervalJoin {
  public static final class Order {
    public String id;
    public long customer;
  }

  public static final class Payment {
    public String method;
    public long amountCents;
    public long at;
  }

  @JSONType(alphabetic = false)
  public record PaidOrder(String id, long customer, String method, long amountCents, long paidAt) {}

  private final JSONObject params;
  private final Map<TopicPartition, Long> ends = new HashMap<>();
  private final AtomicInteger partitionsRead = new AtomicInteger();
  private final CompletableFuture<Long> firstRecordNs = new CompletableFuture<>();
  private final CompletableFuture<Void> allRead = new CompletableFuture<>();

  private IntervalJoin(JSONObject params) {
    this.params = params;
  }

  public static void main(String[] args) {
    try {
      var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String line; (line = requests.readLine()) != null; ) new IntervalJoin(JSON.parseObject(line)).run();
      System.exit(0);
    } catch (Exception failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private void run() throws Exception {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", params.getString("brokers")));
        var streams = new KafkaStreams(topology(), config())) {
      findEnds(admin);
      streams.setUncaughtExceptionHandler(
          failure -> {
            allRead.completeExceptionally(failure);
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
          });
      streams.start();
      allRead.get();
      while (!isCommitted(admin)) {
        if (!streams.state().isRunningOrRebalancing()) throw new IllegalStateException("The last commit failed.");
        Thread.sleep(10);
      }
      System.out.println((System.nanoTime() - firstRecordNs.get()) / 1_000_000);
    }
    System.out.println("closed");
  }

  private Topology topology() {
    var builder = new StreamsBuilder();
    KStream<byte[], byte[]> orders = builder.stream(params.getString("left"));
    KStream<byte[], byte[]> payments = builder.stream(params.getString("right"));
    var windows =
        JoinWindows.ofTimeDifferenceAndGrace(duration("upperMs"), duration("outOfOrdernessMs"))
            .before(duration("lowerMs").negated());
    orders
        .processValues(EndWatcher::new)
        .join(payments.processValues(EndWatcher::new), IntervalJoin::paidOrder, windows)
        .to(params.getString("output"));
    return builder.build();
  }

  private StreamsConfig config() {
    Map<String, Object> config = new HashMap<>();
    config.put("application.id", applicationId());
    config.put("bootstrap.servers", params.getString("brokers"));
    config.put("state.dir", params.getString("stateDirectory"));
    config.put("num.stream.threads", params.getIntValue("threads"));
    config.put("default.key.serde", Serdes.ByteArraySerde.class);
    config.put("default.value.serde", Serdes.ByteArraySerde.class);
    config.put("processing.guarantee", "exactly_once_v2");
    config.put("commit.interval.ms", params.getIntValue("commitMs"));
    config.put("producer.transaction.timeout.ms", 600_000);
    config.put("producer.batch.size", 524_288);
    config.put("consumer.max.poll.records", 5000);
    return new StreamsConfig(config);
  }

  private String applicationId() {
    return "join-to-" + params.getString("output");
  }

  private Duration duration(String name) {
    return Duration.ofMillis(params.getLongValue(name));
  }

  private static byte[] paidOrder(byte[] left, byte[] right) {
    Order order = JSON.parseObject(left, Order.class);
    Payment payment = JSON.parseObject(right, Payment.class);
    return JSON.toJSONBytes(new PaidOrder(order.id, order.customer, payment.method, payment.amountCents, payment.at));
  }

  private void findEnds(Admin admin) throws Exception {
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    var topics = admin.describeTopics(List.of(params.getString("left"), params.getString("right")));
    for (var topic : topics.allTopicNames().get().values()) {
      for (var each : topic.partitions()) wanted.put(new TopicPartition(topic.name(), each.partition()), OffsetSpec.latest());
    }
    admin.listOffsets(wanted).all().get().forEach((partition, end) -> ends.put(partition, end.offset()));
  }

  private boolean isCommitted(Admin admin) throws Exception {
    var committed = admin.listConsumerGroupOffsets(applicationId()).partitionsToOffsetAndMetadata().get();
    return ends.entrySet().stream()
        .allMatch(end -> committed.get(end.getKey()) != null && committed.get(end.getKey()).offset() >= end.getValue());
  }

  /** Kafka Streams knows no end of input. This asks for a commit at a partition's last record, so that none is waited for. */
  private final class EndWatcher extends ContextualFixedKeyProcessor<byte[], byte[], byte[]> {
    private long end = -1;

    @Override
    public void process(FixedKeyRecord<byte[], byte[]> record) {
      RecordMetadata place = context().recordMetadata().orElseThrow();
      if (end == -1) {
        firstRecordNs.complete(System.nanoTime());
        end = ends.get(new TopicPartition(place.topic(), place.partition()));
      }
      context().forward(record);
      if (place.offset() + 1 < end) return;
      context().commit();
      if (partitionsRead.incrementAndGet() == ends.size()) allRead.complete(null);
    }
  }
}
