package bench;

import bench.Records.Purchase;
import com.alibaba.fastjson2.annotation.JSONType;
import org.apache.flink.api.common.functions.AggregateFunction;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.windowing.WindowFunction;
import org.apache.flink.streaming.api.windowing.windows.TimeWindow;
import org.apache.flink.util.Collector;

/** The functions on purchases that are keyed by their account, each with its row. */
public final class Accounts {
  private static final int NOTE_START = 8;

  @JSONType(alphabetic = false)
  public static final class Bought {
    public String account;
    public String product;
    public int times;
  }

  static final class CountProducts extends KeyedProcessFunction<String, Purchase, Bought> {
    private transient MapState<String, Integer> counts;

    @Override
    public void open(OpenContext context) {
      counts = getRuntimeContext().getMapState(new MapStateDescriptor<>("bought", String.class, Integer.class));
    }

    @Override
    public void processElement(Purchase purchase, Context ctx, Collector<Bought> out) throws Exception {
      Integer earlier = counts.get(purchase.product);
      Bought row = new Bought();
      row.account = purchase.account;
      row.product = purchase.product;
      row.times = earlier == null ? 1 : earlier + 1;
      counts.put(row.product, row.times);
      out.collect(row);
    }
  }

  public static final class Profile {
    public int times;
    public String note;
  }

  @JSONType(alphabetic = false)
  public static final class Seen {
    public String account;
    public int times;
    public String earlier;
  }

  static final class KeepProfiles extends KeyedProcessFunction<String, Purchase, Seen> {
    private transient ValueState<Profile> profiles;

    @Override
    public void open(OpenContext context) {
      profiles = getRuntimeContext().getState(new ValueStateDescriptor<>("profile", Profile.class));
    }

    @Override
    public void processElement(Purchase purchase, Context ctx, Collector<Seen> out) throws Exception {
      Profile profile = profiles.value();
      if (profile == null) profile = new Profile();
      Seen row = new Seen();
      row.account = purchase.account;
      row.times = ++profile.times;
      row.earlier = profile.note == null ? "" : profile.note.substring(0, NOTE_START);
      profile.note = purchase.note;
      profiles.update(profile);
      out.collect(row);
    }
  }

  @JSONType(alphabetic = false)
  public static final class Spent {
    public String account;
    public long end;
    public long count;
    public long cents;
  }

  /** The accumulator is the count and the sum. */
  static final class AddUp implements AggregateFunction<Purchase, long[], long[]> {
    @Override
    public long[] createAccumulator() {
      return new long[2];
    }

    @Override
    public long[] add(Purchase purchase, long[] totals) {
      totals[0]++;
      totals[1] += purchase.cents;
      return totals;
    }

    @Override
    public long[] getResult(long[] totals) {
      return totals;
    }

    @Override
    public long[] merge(long[] first, long[] second) {
      return new long[] {first[0] + second[0], first[1] + second[1]};
    }
  }

  static final class NameTotals implements WindowFunction<long[], Spent, String, TimeWindow> {
    @Override
    public void apply(String account, TimeWindow window, Iterable<long[]> results, Collector<Spent> out) {
      long[] totals = results.iterator().next();
      Spent row = new Spent();
      row.account = account;
      row.end = window.getEnd();
      row.count = totals[0];
      row.cents = totals[1];
      out.collect(row);
    }
  }
}
