import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.quota.ClientQuotaAlteration;
import org.apache.kafka.common.quota.ClientQuotaEntity;
import org.apache.kafka.common.serialization.StringSerializer;

/** Drives Kafka's own producer from tab-separated lines: a command, a producer's name and arguments. */
public class JavaProducer {
  public static void main(String[] args) throws Exception {
    Map<String, KafkaProducer<String, String>> producers = new HashMap<>();
    List<Future<?>> sends = new ArrayList<>();
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = input.readLine()) != null; ) {
      String[] words = line.split("\t", -1);
      KafkaProducer<String, String> producer = producers.get(words[1]);
      switch (words[0]) {
        case "open" -> {
          Map<String, Object> config = new HashMap<>(Map.of("bootstrap.servers", args[0], "linger.ms", "1000"));
          for (int at = 2; at < words.length; at += 2) config.put(words[at], words[at + 1]);
          producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer());
          if (config.containsKey("transactional.id")) producer.initTransactions();
          producers.put(words[1], producer);
        }
        case "send" -> {
          Long time = words.length > 5 ? Long.valueOf(words[5]) : null;
          String key = words[3].isEmpty() ? null : words[3];
          sends.add(producer.send(new ProducerRecord<>(words[2], null, time, key, words[4])));
        }
        case "flush" -> producer.flush();
        case "begin" -> producer.beginTransaction();
        case "commit" -> producer.commitTransaction();
        case "abort" -> producer.abortTransaction();
        case "quota" -> {
          var client = new ClientQuotaEntity(Map.of(ClientQuotaEntity.CLIENT_ID, words[1]));
          var change = new ClientQuotaAlteration.Op(words[2], words[3].isEmpty() ? null : Double.valueOf(words[3]));
          try (Admin admin = Admin.create(Map.of("bootstrap.servers", args[0]))) {
            admin.alterClientQuotas(List.of(new ClientQuotaAlteration(client, List.of(change)))).all().get();
          }
        }
        case "done" -> {
          for (var each : producers.values()) each.flush();
          for (Future<?> send : sends) send.get();
          System.out.println("done");
        }
        default -> throw new IllegalArgumentException(line);
      }
    }
  }
}
