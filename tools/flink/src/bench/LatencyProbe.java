package bench;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Sends orders, each with its payment, at a fixed rate, and times each joined row from when its payment was due to be
 * sent, so that a stall in the sender counts too. Its one argument is a JSON object. It prints `sending` when it has
 * begun, `first` on the first row, `measuring` on the first that is timed, and lastly the percentiles.
 */
public final class LatencyProbe {
  private static final long SECOND_NS = 1_000_000_000L;
  private static final long PATIENCE_NS = 120 * SECOND_NS;

  private final JSONObject options;
  private final long pairsPerSecond;
  private final long startNs = System.nanoTime();
  private volatile boolean isDone;

  private LatencyProbe(JSONObject options) {
    this.options = options;
    pairsPerSecond = options.getLongValue("eventsPerSecond") / 2;
  }

  public static void main(String[] args) throws Exception {
    LatencyProbe probe = new LatencyProbe(JSON.parseObject(args[0]));
    Thread sender = new Thread(probe::send);
    sender.start();
    try {
      double[] latenciesMs = probe.receive();
      Arrays.sort(latenciesMs);
      int count = latenciesMs.length;
      System.out.println(JSONObject.of("p50Ms", latenciesMs[count / 2], "p99Ms", latenciesMs[count * 99 / 100]));
    } finally {
      probe.isDone = true;
    }
  }

  private long dueNs(long pair) {
    return startNs + pair * SECOND_NS / pairsPerSecond;
  }

  private void send() {
    try (var producer = Topics.producer(options.getString("brokers"), 0)) {
      for (long pair = 0; !isDone; pair++) {
        while (System.nanoTime() < dueNs(pair)) LockSupport.parkNanos(1_000_000);
        var order = new Records.Order();
        var payment = new Records.Payment();
        order.id = payment.orderId = "order-" + pair;
        order.at = payment.at = System.currentTimeMillis();
        order.customer = pair;
        order.note = payment.reference = "sent to measure latency";
        payment.method = "card";
        int partition = (int) (pair % Topics.PARTITIONS);
        producer.send(new ProducerRecord<>(options.getString("left"), partition, null, JSON.toJSONBytes(order)));
        producer.send(new ProducerRecord<>(options.getString("right"), partition, null, JSON.toJSONBytes(payment)));
        if (pair == 0) System.out.println("sending");
      }
    }
  }

  /** Waits for every row of the measured stretch. It begins a warm-up after the job has caught up with the sender. */
  private double[] receive() {
    double[] latenciesMs = new double[(int) (options.getDoubleValue("seconds") * pairsPerSecond)];
    int missing = latenciesMs.length;
    long firstMeasured = Long.MAX_VALUE;
    long deadlineNs = startNs + PATIENCE_NS;
    long caughtUpNs = options.getLongValue("caughtUpMs") * 1_000_000;
    long rowCount = 0;
    try (var consumer = Topics.consumer(options.getString("brokers"), options.getString("output"))) {
      while (missing > 0) {
        var records = consumer.poll(Duration.ofMillis(100));
        long nowNs = System.nanoTime();
        if (nowNs > deadlineNs) throw new IllegalStateException("The job did not keep up: " + rowCount + " rows came.");
        for (var record : records) {
          if (rowCount++ == 0) System.out.println("first");
          long pair = JSON.parseObject(record.value(), Rows.PaidOrder.class).customer;
          if (firstMeasured == Long.MAX_VALUE && nowNs - dueNs(rowCount) < caughtUpNs) {
            // By the clock and not by the count: rows come partition by partition, so later ones may have been read.
            double sentSeconds = (double) (nowNs - startNs) / SECOND_NS;
            firstMeasured = (long) ((sentSeconds + options.getDoubleValue("warmUpSeconds")) * pairsPerSecond);
            deadlineNs = dueNs(firstMeasured + latenciesMs.length) + PATIENCE_NS;
          }
          long index = pair - firstMeasured;
          if (index < 0 || index >= latenciesMs.length || latenciesMs[(int) index] > 0) continue;
          latenciesMs[(int) index] = (nowNs - dueNs(pair)) / 1e6;
          if (missing-- == latenciesMs.length) System.out.println("measuring");
        }
      }
    }
    return latenciesMs;
  }
}
