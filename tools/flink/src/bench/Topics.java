package bench;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Fills and reads topics with Kafka's own client, which owes nothing to either engine. After the brokers it takes one of
 * `create TOPIC...`, `load TOPIC DIRECTORY KEY_FIELD` and `dump TOPIC FILE`.
 */
public final class Topics {
  static final int PARTITIONS = 4;

  public static void main(String[] args) throws Exception {
    switch (args[1]) {
      case "create" -> create(args[0], Arrays.asList(args).subList(2, args.length));
      case "load" -> load(args[0], args[2], Path.of(args[3]), args[4]);
      case "dump" -> dump(args[0], args[2], Path.of(args[3]));
      default -> throw new IllegalArgumentException("There is no command " + args[1]);
    }
  }

  static KafkaProducer<byte[], byte[]> producer(String brokers, int lingerMs) {
    Map<String, Object> config =
        Map.of("bootstrap.servers", brokers, "linger.ms", lingerMs, "batch.size", lingerMs == 0 ? 16384 : 262144);
    return new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** A read-committed consumer of a whole topic, from its start. */
  static KafkaConsumer<byte[], byte[]> consumer(String brokers, String topic) {
    Map<String, Object> config =
        Map.of("bootstrap.servers", brokers, "isolation.level", "read_committed", "auto.offset.reset", "earliest");
    var consumer = new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    consumer.assign(IntStream.range(0, PARTITIONS).mapToObj(index -> new TopicPartition(topic, index)).toList());
    return consumer;
  }

  private static void create(String brokers, List<String> names) throws Exception {
    // Messages are stamped with event time, which is old enough for retention to remove it at once.
    Map<String, String> config = Map.of("retention.ms", "-1");
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", brokers))) {
      var topics = names.stream().map(name -> new NewTopic(name, PARTITIONS, (short) 1).configs(config)).toList();
      admin.createTopics(topics).all().get();
    }
  }

  /** The next line of a file. */
  private record Head(BufferedReader lines, String line, String key, long at) {}

  /** Merges the files by time. Each message has its record's time, and one of its fields as the key. */
  private static void load(String brokers, String topic, Path directory, String keyField) throws Exception {
    AtomicReference<Exception> failure = new AtomicReference<>();
    PriorityQueue<Head> heads = new PriorityQueue<>(Comparator.comparingLong(Head::at));
    try (var producer = producer(brokers, 50);
        var listing = Files.list(directory)) {
      for (Path file : listing.sorted().toList()) advance(Files.newBufferedReader(file), keyField, heads);
      for (Head head; (head = heads.poll()) != null; advance(head.lines, keyField, heads)) {
        byte[] key = head.key.getBytes(StandardCharsets.UTF_8);
        producer.send(
            new ProducerRecord<>(topic, null, head.at, key, head.line.getBytes(StandardCharsets.UTF_8)),
            (sent, error) -> failure.compareAndSet(null, error));
      }
    }
    if (failure.get() != null) throw failure.get();
  }

  private static void advance(BufferedReader lines, String keyField, PriorityQueue<Head> heads) throws IOException {
    String line = lines.readLine();
    if (line == null) {
      lines.close();
      return;
    }
    JSONObject record = JSON.parseObject(line);
    heads.add(new Head(lines, line, record.getString(keyField), record.getLongValue("at")));
  }

  private static void dump(String brokers, String topic, Path file) throws Exception {
    try (var consumer = consumer(brokers, topic);
        OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 18)) {
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
      while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
        for (var record : consumer.poll(Duration.ofMillis(100))) {
          out.write(record.value());
          out.write('\n');
        }
      }
    }
  }
}
