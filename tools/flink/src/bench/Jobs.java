package bench;

import bench.Records.Auction;
import bench.Records.Bid;
import bench.Records.Order;
import bench.Records.Payment;
import bench.Records.Person;
import bench.Records.Purchase;
import bench.Records.Visit;
import bench.Rows.NewSeller;
import bench.Rows.PaidOrder;
import bench.Rows.PlacedBid;
import bench.Rows.Session;
import bench.Rows.Settlement;
import com.alibaba.fastjson2.JSONObject;
import java.time.Duration;
import org.apache.flink.api.common.functions.CoGroupFunction;
import org.apache.flink.api.common.functions.JoinFunction;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.functions.co.ProcessJoinFunction;
import org.apache.flink.streaming.api.windowing.assigners.EventTimeSessionWindows;
import org.apache.flink.streaming.api.windowing.assigners.SlidingEventTimeWindows;
import org.apache.flink.streaming.api.windowing.assigners.TumblingEventTimeWindows;
import org.apache.flink.util.Collector;

/** The workloads as DataStream programs. bench/jobs has each of them for Sangam, under the same name. */
record Jobs(Endpoints io, JSONObject params) {
  void build(String job) {
    DataStream<?> rows =
        switch (job) {
          case "interval" -> interval();
          case "tumbling" -> tumbling();
          case "hot-bids" -> hotBids();
          case "sliding" -> sliding();
          case "session" -> session();
          case "reconcile" -> reconcile();
          case "nested" -> nested();
          case "map-state" -> purchases().process(new Accounts.CountProducts());
          case "profiles" -> purchases().process(new Accounts.KeepProfiles());
          case "sliding-aggregate" -> slidingAggregate();
          default -> throw new IllegalArgumentException("There is no job " + job);
        };
    io.write(rows);
  }

  private DataStream<PaidOrder> interval() {
    return io.read("left", Order.class)
        .keyBy(order -> order.id)
        .intervalJoin(io.read("right", Payment.class).keyBy(payment -> payment.orderId))
        .between(duration("lowerMs"), duration("upperMs"))
        .process(new PayOrder());
  }

  private DataStream<NewSeller> tumbling() {
    JoinFunction<Person, Auction, NewSeller> join =
        (person, auction) -> new NewSeller(person.id, person.name, auction.id, auction.reserve);
    return io.read("left", Person.class)
        .join(io.read("right", Auction.class))
        .where(person -> person.id)
        .equalTo(auction -> auction.seller)
        .window(TumblingEventTimeWindows.of(duration("sizeMs")))
        .apply(join, Types.POJO(NewSeller.class));
  }

  private DataStream<PlacedBid> hotBids() {
    return io.read("left", Auction.class)
        .keyBy(auction -> auction.id)
        .intervalJoin(io.read("right", Bid.class).keyBy(bid -> bid.auction))
        .between(Duration.ZERO, duration("upperMs"))
        .process(new PlaceBid());
  }

  private DataStream<PaidOrder> sliding() {
    JoinFunction<Order, Payment, PaidOrder> join = Jobs::paidOrder;
    return io.read("left", Order.class)
        .join(io.read("right", Payment.class))
        .where(order -> order.id)
        .equalTo(payment -> payment.orderId)
        .window(SlidingEventTimeWindows.of(duration("sizeMs"), duration("slideMs")))
        .apply(join, Types.POJO(PaidOrder.class));
  }

  private DataStream<Session> session() {
    CoGroupFunction<Visit, Visit, Session> summarize =
        (views, clicks, out) -> {
          Session session = new Session(null, 0, 0, Long.MAX_VALUE, Long.MIN_VALUE);
          session.views = cover(session, views);
          session.clicks = cover(session, clicks);
          out.collect(session);
        };
    return io.read("left", Visit.class)
        .coGroup(io.read("right", Visit.class))
        .where(view -> view.user)
        .equalTo(click -> click.user)
        .window(EventTimeSessionWindows.withGap(duration("gapMs")))
        .apply(summarize, Types.POJO(Session.class));
  }

  private DataStream<Settlement> reconcile() {
    return io.read("left", Order.class)
        .keyBy(order -> order.id)
        .connect(io.read("right", Payment.class).keyBy(payment -> payment.orderId))
        .process(new Reconcile(params.getLongValue("waitMs")));
  }

  private DataStream<Nested.PaidOrder> nested() {
    return io.read("left", Nested.Order.class)
        .keyBy(order -> order.id)
        .intervalJoin(io.read("right", Nested.Payment.class).keyBy(payment -> payment.orderId))
        .between(Duration.ZERO, duration("upperMs"))
        .process(new Nested.Pay());
  }

  private DataStream<Accounts.Spent> slidingAggregate() {
    return purchases()
        .window(SlidingEventTimeWindows.of(duration("sizeMs"), duration("slideMs")))
        .aggregate(new Accounts.AddUp(), new Accounts.NameTotals());
  }

  private KeyedStream<Purchase, String> purchases() {
    return io.read("left", Purchase.class).union(io.read("right", Purchase.class)).keyBy(purchase -> purchase.account);
  }

  private Duration duration(String name) {
    return Duration.ofMillis(params.getLongValue(name));
  }

  /** Widens a session to hold these visits, and counts them. */
  private static int cover(Session session, Iterable<Visit> visits) {
    int count = 0;
    for (Visit visit : visits) {
      session.user = visit.user;
      session.firstAt = Math.min(session.firstAt, visit.at);
      session.lastAt = Math.max(session.lastAt, visit.at);
      count++;
    }
    return count;
  }

  private static PaidOrder paidOrder(Order order, Payment payment) {
    return new PaidOrder(order.id, order.customer, payment.method, payment.amountCents, payment.at);
  }

  private static final class PayOrder extends ProcessJoinFunction<Order, Payment, PaidOrder> {
    @Override
    public void processElement(Order order, Payment payment, Context ctx, Collector<PaidOrder> out) {
      out.collect(paidOrder(order, payment));
    }
  }

  private static final class PlaceBid extends ProcessJoinFunction<Auction, Bid, PlacedBid> {
    @Override
    public void processElement(Auction auction, Bid bid, Context ctx, Collector<PlacedBid> out) {
      out.collect(new PlacedBid(auction.id, auction.category, bid.bidder, bid.price));
    }
  }
}
