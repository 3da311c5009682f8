package conformance;

/** A scripted record. */
public class Event {
  public String key;
  public long ts;
  public String id;

  public Event() {}

  Event(String key, long ts, String id) {
    this.key = key;
    this.ts = ts;
    this.id = id;
  }
}
