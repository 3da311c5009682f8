package bench;

import com.alibaba.fastjson2.annotation.JSONType;

/** The results. Fields are written in this order, so that both engines write the same bytes. */
public final class Rows {
  @JSONType(alphabetic = false)
  public static final class PaidOrder {
    public String id;
    public long customer;
    public String method;
    public long amountCents;
    public long paidAt;

    public PaidOrder() {}

    PaidOrder(String id, long customer, String method, long amountCents, long paidAt) {
      this.id = id;
      this.customer = customer;
      this.method = method;
      this.amountCents = amountCents;
      this.paidAt = paidAt;
    }
  }

  @JSONType(alphabetic = false)
  public static final class NewSeller {
    public long id;
    public String name;
    public long auction;
    public long reserve;

    public NewSeller() {}

    NewSeller(long id, String name, long auction, long reserve) {
      this.id = id;
      this.name = name;
      this.auction = auction;
      this.reserve = reserve;
    }
  }

  @JSONType(alphabetic = false)
  public static final class PlacedBid {
    public long auction;
    public long category;
    public long bidder;
    public long price;

    public PlacedBid() {}

    PlacedBid(long auction, long category, long bidder, long price) {
      this.auction = auction;
      this.category = category;
      this.bidder = bidder;
      this.price = price;
    }
  }

  @JSONType(alphabetic = false)
  public static final class Session {
    public String user;
    public int views;
    public int clicks;
    public long firstAt;
    public long lastAt;

    public Session() {}

    Session(String user, int views, int clicks, long firstAt, long lastAt) {
      this.user = user;
      this.views = views;
      this.clicks = clicks;
      this.firstAt = firstAt;
      this.lastAt = lastAt;
    }
  }

  @JSONType(alphabetic = false)
  public static final class Settlement {
    public String id;
    public String outcome;
    public long cents;

    public Settlement() {}

    Settlement(String id, String outcome, long cents) {
      this.id = id;
      this.outcome = outcome;
      this.cents = cents;
    }
  }
}
