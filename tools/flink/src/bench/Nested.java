package bench;

import com.alibaba.fastjson2.annotation.JSONType;
import com.alibaba.fastjson2.util.DateUtils;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.util.Collector;

/** The records of bench/data/rich-records.ts, and what a pair of them becomes. */
public final class Nested {
  public abstract static class IsoTimed implements Records.HasTime {
    public String at;

    @Override
    public long timeMs() {
      return DateUtils.parseMillis(at);
    }
  }

  public static final class Order extends IsoTimed {
    public String id;
    public Customer customer;
    public Item[] items;
    public Place shipTo;
    public String[] tags;
    public String note;
    public String coupon;
  }

  public static final class Customer {
    public long id;
    public String name;
    public String tier;
  }

  public static final class Item {
    public String sku;
    public int quantity;
    public double price;
  }

  public static final class Place {
    public String city;
    public double lat;
    public double lon;
  }

  public static final class Payment extends IsoTimed {
    public String orderId;
    public Amount amount;
    public String method;
    public Card card;
    public Payer payer;
    public Check[] checks;
    public String reference;
  }

  @JSONType(alphabetic = false)
  public static final class Amount {
    public double value;
    public String currency;
  }

  public static final class Card {
    public String brand;
    public String last4;
  }

  public static final class Payer {
    public String name;
    public String city;
  }

  public static final class Check {
    public String rule;
    public double score;
    public boolean passed;
  }

  @JSONType(alphabetic = false)
  public static final class PaidOrder {
    public String id;
    public String name;
    public String city;
    public String[] skus;
    public String note;
    public Amount amount;
    public boolean passed = true;
    public String paidAt;
  }

  static final class Pay extends ProcessJoinFunction<Order, Payment, PaidOrder> {
    @Override
    public void processElement(Order order, Payment payment, Context ctx, Collector<PaidOrder> out) {
      PaidOrder row = new PaidOrder();
      row.id = order.id;
      row.name = order.customer.name;
      row.city = order.shipTo.city;
      row.skus = new String[order.items.length];
      for (int index = 0; index < row.skus.length; index++) row.skus[index] = order.items[index].sku;
      row.note = order.note;
      row.amount = payment.amount;
      for (Check check : payment.checks) row.passed &= check.passed;
      row.paidAt = payment.at;
      out.collect(row);
    }
  }
}
