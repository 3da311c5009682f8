package conformance;

import com.alibaba.fastjson2.JSON;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.KTable;

/**
 * Runs the table joins on a broker. Each line of standard input is a list of [topic, key, value], which are all sent at
 * once. When the application has come to rest, the answer is a line with what each output topic compacts to.
 *
 * <p>A row is the text "id>foreign key", where an empty foreign key stands for null.
 */
public final class TableJoins {
  private static final String APPLICATION = "table-joins";
  private static final int PARTITIONS = 3;
  private static final Duration PATIENCE = Duration.ofMinutes(10);
  private static final List<String> INPUTS = List.of("first", "second", "third", "records");
  private static final List<String> OUTPUTS =
      List.of("inner", "left", "chain", "stream-inner", "stream-left", "stream-joined");

  private static Topology topology() {
    var builder = new StreamsBuilder();
    KTable<String, String> first = builder.table("first");
    KTable<String, String> second = builder.table("second");
    KTable<String, String> third = builder.table("third");
    KStream<String, String> records = builder.stream("records");
    KTable<String, String> inner = first.join(second, TableJoins::foreignKey, TableJoins::pair);
    KTable<String, String> left = first.leftJoin(second, TableJoins::foreignKey, TableJoins::pair);
    inner.toStream().to("inner");
    left.toStream().to("left");
    left.leftJoin(third, TableJoins::foreignKey, TableJoins::pair).toStream().to("chain");
    keepEach(records.join(first, TableJoins::pair), "stream-inner");
    keepEach(records.leftJoin(first, TableJoins::pair), "stream-left");
    keepEach(records.leftJoin(left, TableJoins::pair), "stream-joined");
    return builder.build();
  }

  private static String foreignKey(String row) {
    String key = row.substring(row.indexOf('>') + 1);
    return key.isEmpty() ? null : key;
  }

  /** It has the partner's foreign key. */
  private static String pair(String row, String partner) {
    return row.substring(0, row.indexOf('>')) + "+" + (partner == null ? "none>" : partner);
  }

  /** Under the record's id. */
  private static void keepEach(KStream<String, String> results, String topic) {
    results.selectKey((key, result) -> result.substring(0, result.indexOf('+'))).to(topic);
  }

  /** The arguments are the brokers and a folder for state. */
  public static void main(String[] args) {
    try {
      run(args[0], args[1]);
      System.exit(0);
    } catch (Exception failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private static void run(String brokers, String stateFolder) throws Exception {
    Map<String, Object> client = Map.of("bootstrap.servers", brokers);
    var settings = new Properties();
    settings.putAll(client);
    settings.put("application.id", APPLICATION);
    settings.put("state.dir", stateFolder);
    settings.put("default.key.serde", Serdes.StringSerde.class);
    settings.put("default.value.serde", Serdes.StringSerde.class);
    settings.put("commit.interval.ms", 100);
    // Without a cache, no change is merged with the next.
    settings.put("statestore.cache.max.bytes", 0);

    try (var admin = Admin.create(client);
        var producer = new KafkaProducer<>(client, new StringSerializer(), new StringSerializer());
        var consumer = new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer());
        var streams = new KafkaStreams(topology(), settings)) {
      for (var topics : List.of(INPUTS, OUTPUTS)) {
        admin.createTopics(topics.stream().map(name -> new NewTopic(name, PARTITIONS, (short) 1)).toList()).all().get();
      }
      streams.start();
      var outputs = partitionsOf(OUTPUTS);
      consumer.assign(outputs);
      consumer.seekToBeginning(outputs);
      Map<String, Map<String, String>> tables = new TreeMap<>();
      for (String topic : OUTPUTS) tables.put(topic, new TreeMap<>());

      var lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String line; (line = lines.readLine()) != null; ) {
        for (String[] message : JSON.parseArray(line, String[].class)) {
          producer.send(new ProducerRecord<>(message[0], message[1], message[2]));
        }
        producer.flush();
        awaitRest(admin, streams);
        var ends = consumer.endOffsets(outputs);
        while (outputs.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
          for (var message : consumer.poll(Duration.ofMillis(100))) {
            tables.get(message.topic()).compute(message.key(), (key, before) -> message.value());
          }
        }
        System.out.println(JSON.toJSONString(tables));
      }
    }
  }

  private static void awaitRest(Admin admin, KafkaStreams streams) throws Exception {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (streams.state() != KafkaStreams.State.RUNNING || !isAtRest(admin)) {
      if (streams.state().hasStartedOrFinishedShuttingDown() || System.nanoTime() > deadline) {
        throw new IllegalStateException("Kafka Streams did not come to rest. It is " + streams.state());
      }
      Thread.sleep(100);
    }
  }

  /** An offset is committed only after its results are written, so the commits have to be read before the ends. */
  private static boolean isAtRest(Admin admin) throws Exception {
    var committed = admin.listConsumerGroupOffsets(APPLICATION).partitionsToOffsetAndMetadata().get();
    var read =
        admin.listTopics().names().get().stream()
            .filter(name -> INPUTS.contains(name) || (name.startsWith(APPLICATION) && !name.endsWith("-changelog")))
            .toList();
    Map<TopicPartition, OffsetSpec> latest = new HashMap<>();
    for (var partition : partitionsOf(read)) latest.put(partition, OffsetSpec.latest());
    for (var end : admin.listOffsets(latest).all().get().entrySet()) {
      var commit = committed.get(end.getKey());
      if ((commit == null ? 0 : commit.offset()) < end.getValue().offset()) return false;
    }
    return true;
  }

  private static List<TopicPartition> partitionsOf(List<String> topics) {
    return topics.stream()
        .flatMap(topic -> IntStream.range(0, PARTITIONS).mapToObj(n -> new TopicPartition(topic, n)))
        .toList();
  }
}
