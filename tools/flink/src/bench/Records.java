package bench;

/** The inputs, as POJOs. bench/data/records.ts has the same shapes. */
public final class Records {
  public interface HasTime {
    long timeMs();
  }

  public abstract static class Timed implements HasTime {
    public long at;

    @Override
    public long timeMs() {
      return at;
    }
  }

  public static final class Order extends Timed {
    public String id;
    public long customer;
    public long totalCents;
    public String note;
  }

  public static final class Payment extends Timed {
    public String orderId;
    public String method;
    public long amountCents;
    public String reference;
  }

  public static final class Person extends Timed {
    public long id;
    public String name;
    public String email;
    public String city;
  }

  public static final class Auction extends Timed {
    public long id;
    public long seller;
    public String item;
    public long category;
    public long reserve;
  }

  public static final class Bid extends Timed {
    public long auction;
    public long bidder;
    public long price;
    public String url;
  }

  public static final class Purchase extends Timed {
    public String account;
    public String product;
    public long cents;
    public String note;
  }

  public static final class Visit extends Timed {
    public String user;
    public String url;
    public String referrer;
  }
}
