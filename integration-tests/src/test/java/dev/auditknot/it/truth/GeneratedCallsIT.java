package dev.auditknot.it.truth;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.auditknot.it.support.Site;
import dev.auditknot.it.support.Slow;
import dev.auditknot.it.support.Trails;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Holds records against the truth. Seeded calls combine propagation, the way that they end, method
 * security, a cache, later results, users and impersonators. The truth is the rows in the database,
 * what each caller saw, and who sent each request. {@code -Dcalls} and {@code -Dseed} change the
 * run.
 */
@Slow
class GeneratedCallsIT {
  private static final int CALLS = Integer.getInteger("calls", 1000);
  private static final long SEED = Long.getLong("seed", 1);
  private static final List<String> OUTER = List.of("none", "commit", "rollback");
  private static final List<String> ENDINGS =
      List.of("ends", "ends", "ends", "undoes", "throws", "refuses", "fails");

  /**
   * @param names the actor and the impersonator
   */
  private record Sender(String header, String names) {}

  private record Call(String id, String line, String method, Sender sender) {}

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource(Boot.class)
  void eachCallHasOneRecordThatAgreesWithTheRowsTheAnswerAndTheSender(Boot boot) throws Exception {
    Combinations service = new Combinations();
    Map<String, String> seen = new ConcurrentHashMap<>();
    List<Call> calls;
    String[] truth;
    Map<String, List<JsonNode>> records;
    try (Site site =
        boot.start(directory, List.of(service.write(directory)), "http.audit=mutating")) {
      calls = generate(service, senders(site));
      sendAll(site, calls, seen);
      truth =
          site.send("truth", "POST /jobs/truth", Site.basic("ann", "hunter2")).body().split("\\|");
      site.stop();
      records =
          site.events().stream()
              .collect(Collectors.groupingBy(record -> record.path("correlation_id").asText()));
    }

    Set<String> ran = Set.of(truth[0].split(" "));
    Set<String> stored = Set.of(truth[1].split(" "));
    List<String> untrue = new ArrayList<>();
    for (Call call : calls) {
      List<JsonNode> own = records.getOrDefault(call.id, List.of());
      String fault =
          fault(call, own, seen.get(call.id), ran.contains(call.id), stored.contains(call.id));
      if (fault != null) {
        untrue.add(
            "%s: %s %s saw %s: %s"
                .formatted(
                    fault,
                    call.method,
                    call.line,
                    seen.get(call.id),
                    own.stream()
                        .map(r -> Site.fields(r, "action outcome error.kind transaction"))
                        .toList()));
      }
    }
    assertThat(untrue.stream().limit(20))
        .as("%s of %s calls, with seed %s", untrue.size(), CALLS, SEED)
        .isEmpty();
    assertThat(seen.values()).containsOnly("success", "failure", "denied");
    assertThat(stored.size()).isBetween(CALLS / 20, ran.size() - CALLS / 20);
  }

  private static void sendAll(Site site, List<Call> calls, Map<String, String> seen)
      throws Exception {
    ExecutorService clients = Executors.newFixedThreadPool(4);
    try {
      List<Future<?>> answers = new ArrayList<>();
      calls.forEach(
          call ->
              answers.add(
                  clients.submit(
                      () ->
                          seen.put(
                              call.id, site.send(call.id, call.line, call.sender.header).body()))));
      for (Future<?> answer : answers) {
        answer.get();
      }
    } finally {
      clients.shutdownNow();
    }
  }

  /** Null if the records are true. */
  private static String fault(
      Call call, List<JsonNode> records, String seen, boolean ran, boolean stored) {
    if (!records.stream()
        .map(Trails::action)
        .sorted()
        .toList()
        .equals(List.of("http.request", "job"))) {
      return "not one record of each";
    }
    if (!records.stream()
        .allMatch(
            r -> Site.fields(r, "actor.id actor.impersonator.id").equals(call.sender.names))) {
      return "not the sender";
    }
    JsonNode job =
        records.stream().filter(r -> Trails.action(r).equals("job")).findFirst().orElseThrow();
    String outcome = seen.equals("success") && ran && !stored ? "failure" : seen;
    if (!Site.fields(job, "resource.id outcome").equals(call.id + " " + outcome)) {
      return "not " + outcome;
    }
    return transactionsThatFit(ran, stored).contains(Site.fields(job, "transaction"))
        ? null
        : "stored is " + stored;
  }

  /**
   * Work that never began may still lie in a transaction, which it cannot be said to have
   * committed.
   */
  private static Set<String> transactionsThatFit(boolean ran, boolean stored) {
    if (stored) {
      return Set.of("committed", "-");
    }
    return ran ? Set.of("rolled_back") : Set.of("-", "rolled_back");
  }

  private static List<Call> generate(Combinations service, List<Sender> senders) {
    Random random = new Random(SEED);
    List<String> names = List.copyOf(service.methods.keySet());
    List<Call> calls = new ArrayList<>();
    for (int i = 0; i < CALLS; i++) {
      String name = pick(random, names);
      // Few enough keys that some calls of a cached method find an answer.
      int key = random.nextInt(1 + CALLS / names.size() / 2);
      String line =
          "POST /jobs/%s/%s?id=job%s&key=%s&allowed=%s&ending=%s"
              .formatted(
                  name, pick(random, OUTER), i, key, random.nextInt(4) > 0, pick(random, ENDINGS));
      calls.add(new Call("job" + i, line, service.methods.get(name), pick(random, senders)));
    }
    return calls;
  }

  private static List<Sender> senders(Site site) {
    List<Sender> senders = new ArrayList<>();
    for (String user : List.of("ann", "bob", "eve")) {
      String session =
          Site.session(
              site.send("login", "POST /login username=root-" + user + "&password=hunter2"));
      site.send("switch", "POST /login/impersonate username=" + user, session);
      senders.add(new Sender(session, user + " root-" + user));
      senders.add(new Sender(Site.basic(user, "hunter2"), user + " -"));
      senders.add(
          new Sender(
              Site.bearer("{'sub':'%s','act':{'sub':'help'}}".formatted(user)), user + " help"));
    }
    return senders;
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
