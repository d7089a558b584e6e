package dev.asyncstate.concurrent;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The sequential specification of a source. Runs and subscribers go by number. */
public class SourceModel {
  private final Map<Integer, String> outcomes = new TreeMap<>();
  private final Map<Integer, List<String>> heard = new TreeMap<>();
  private final Set<Integer> listening = new HashSet<>();
  private final Set<Integer> producing = new HashSet<>();
  private String status = "INITIAL";
  private Integer args;
  private int data;
  private int version;
  private Integer owner;
  private boolean closed;

  /** Takes over; then calls the producer; then shows Pending unless the run is over. */
  public Step run(int run) {
    if (closed) {
      outcomes.put(run, "CLOSED");
      return null;
    }
    end("SUPERSEDED");
    owner = run;
    outcomes.put(run, "none");
    return () -> {
      producing.add(run);
      return () -> {
        if (owns(run)) {
          publish("PENDING", run, data);
        }
        return null;
      };
    };
  }

  public void complete(int run) {
    if (owns(run) && producing.contains(run)) {
      publish("SUCCESS", run, run * 10);
      end("SUCCESS");
    }
  }

  public void fail(int run) {
    if (owns(run) && producing.contains(run)) {
      publish("FAILURE", run, data);
      end("FAILURE");
    }
  }

  public void abort() {
    abortAs("REQUESTED");
  }

  public void abortRun(int run) {
    if (owns(run)) {
      abort();
    }
  }

  public void set(int value) {
    end("SUPERSEDED");
    if (!closed) {
      publish("SUCCESS", args, value);
    }
  }

  public void update(int digit) {
    set(data * 10 + digit);
  }

  public void reset() {
    end("SUPERSEDED");
    if (!closed) {
      publish("INITIAL", null, 0);
    }
  }

  public void subscribe(int subscriber) {
    heard.put(subscriber, new ArrayList<>(List.of(state())));
    if (!closed) {
      listening.add(subscriber);
    }
  }

  /** What was still on its way to this subscriber may be lost, so its record is not compared. */
  public void unsubscribe(int subscriber) {
    listening.remove(subscriber);
    heard.remove(subscriber);
  }

  public void close() {
    abortAs("CLOSED");
    listening.clear();
    closed = true;
  }

  public String state() {
    return "v" + version + " " + status + "(" + args + ") " + data;
  }

  public int subscribers() {
    return listening.size();
  }

  public String history() {
    return state() + ", outcomes " + outcomes + ", heard " + heard;
  }

  private boolean owns(int run) {
    return owner != null && owner == run;
  }

  private void abortAs(String reason) {
    if (owner != null) {
      publish("ABORTED", owner, data);
      end(reason);
    }
  }

  private void end(String outcome) {
    if (owner != null) {
      outcomes.put(owner, outcome);
      owner = null;
    }
  }

  private void publish(String status, Integer args, int data) {
    this.status = status;
    this.args = args;
    this.data = data;
    version++;
    listening.forEach(subscriber -> heard.get(subscriber).add(state()));
  }
}
