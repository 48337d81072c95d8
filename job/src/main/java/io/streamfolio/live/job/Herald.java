package io.streamfolio.live.job;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.streamfolio.live.config.LivePortfolio;
import io.streamfolio.live.config.Roster;
import io.streamfolio.live.store.Bulletins;
import io.streamfolio.live.store.JobStart;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Posts how the job as a whole stands, after each checkpoint. */
final class Herald {
  /** Checkpoints may come far more often than anyone looks. */
  private static final long LEAST_MILLIS = 200;

  private final Bulletins bulletins;
  private final ObjectNode job;
  private @Nullable Roster saved;
  private long savedIn;
  private @Nullable Roster posted;
  private long postedAt;

  Herald(JobStart start, long checkpointMillis) {
    bulletins = new Bulletins(start.folder());
    job =
        Bulletins.JSON
            .createObjectNode()
            .put("id", start.jobId())
            .put("checkpointMillis", checkpointMillis);
  }

  /** A roster is posted only once a checkpoint has it. */
  @SuppressWarnings("ReferenceEquality") // A roster is never changed in place.
  void saving(Roster roster, long checkpoint) {
    savedIn = roster == saved ? savedIn : checkpoint;
    saved = roster;
  }

  @SuppressWarnings("ReferenceEquality")
  void completed(long checkpoint, Consumer<ObjectNode> news) {
    if (saved != null && saved != posted && checkpoint >= savedIn) {
      posted = saved;
      bulletins.post("roster", describe(saved));
    }
    if (System.currentTimeMillis() - postedAt >= LEAST_MILLIS) {
      postedAt = System.currentTimeMillis();
      news.accept(job);
      bulletins.post("job", job.put("running", true).put("checkpointed", postedAt));
    }
  }

  /** A job that never came to a checkpoint leaves nothing behind. */
  void stopped() {
    if (postedAt > 0) {
      bulletins.post("job", job.put("running", false));
    }
  }

  private static ObjectNode describe(Roster roster) {
    ObjectNode json = Bulletins.JSON.createObjectNode();
    ArrayNode members = json.putArray("members");
    roster
        .members()
        .forEach(
            (name, member) -> {
              if (member.standing() != Roster.Standing.RETIRED) {
                member
                    .definition()
                    .instruments()
                    .forEach(
                        members
                                .addObject()
                                .put("name", name)
                                .put("missing", member.standing() == Roster.Standing.MISSING)
                                .put("strategy", member.definition().strategy())
                                .put("bar", member.bar())
                                .put("training", member.definition().terms().training())
                                .put(
                                    "configuration", LivePortfolio.digest(member.latest().source()))
                                .putArray("instruments")
                            ::add);
              }
            });
    return json.set("applied", Bulletins.JSON.valueToTree(roster.applied()));
  }
}
