package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * A broker that allows only what it is told to. The timeout only ends a wait that would be endless.
 */
@Tag("long")
@Timeout(400)
class RightsTest {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"%1$s\""
          + " password=\"%1$s-word\"";

  @TempDir Path folder;

  private static AclBinding right(
      String user, AclOperation operation, ResourceType type, String name) {
    PatternType pattern =
        type == ResourceType.TRANSACTIONAL_ID ? PatternType.PREFIXED : PatternType.LITERAL;
    return new AclBinding(
        new ResourcePattern(type, name, pattern),
        new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
  }

  private static String client(String user) {
    return "security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN, sasl.jaas.config: '%s;'"
        .formatted(LOGIN.formatted(user));
  }

  @Test
  void theManualsRightsAreEnoughAndEachIsNamedIfMissing() throws Exception {
    Map<String, String> secured =
        Map.of(
            "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
            "sasl.enabled.mechanisms", "PLAIN",
            "sasl.mechanism.inter.broker.protocol", "PLAIN",
            "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
            "super.users", "User:root;User:ANONYMOUS",
            "listener.name.clients.plain.sasl.jaas.config",
                LOGIN.formatted("root")
                    + " user_root=\"root-word\" user_reader=\"reader-word\""
                    + " user_writer=\"writer-word\";");
    try (Broker broker = Broker.start(folder.resolve("broker"), 0, secured);
        Admin admin =
            Admin.create(
                Map.of(
                    "bootstrap.servers",
                    broker.bootstrap(),
                    "security.protocol",
                    "SASL_PLAINTEXT",
                    "sasl.mechanism",
                    "PLAIN",
                    "sasl.jaas.config",
                    LOGIN.formatted("root") + ";"))) {
      Desk desk = new Desk(broker.bootstrap(), folder);
      Desk root = desk.beside("root");
      root.configure("  properties: {%s}\n".formatted(client("root")) + Story.CORE);
      desk.configure(
          "  consumer: {group.id: lag, %s}\n  producer: {%s}\n"
                  .formatted(client("reader"), client("writer"))
              + Story.CORE);
      Cli.succeed("replay", root.file, Ticks.write(folder.resolve("market.csv"), Ticks.walk(6)));
      root.tail(0);
      root.tail(0, "--rejected");
      List<AclBinding> rights =
          List.of(
              right("reader", AclOperation.READ, ResourceType.TOPIC, desk.ticks),
              right("reader", AclOperation.READ, ResourceType.GROUP, "lag"),
              right("writer", AclOperation.READ, ResourceType.TOPIC, desk.allocations),
              right("writer", AclOperation.WRITE, ResourceType.TOPIC, desk.allocations),
              right("writer", AclOperation.READ, ResourceType.TOPIC, desk.rejected),
              right("writer", AclOperation.WRITE, ResourceType.TOPIC, desk.rejected),
              right("writer", AclOperation.WRITE, ResourceType.TRANSACTIONAL_ID, "streamfolio-"));

      for (AclBinding withheld : rights) {
        grant(admin, rights.stream().filter(each -> !each.equals(withheld)).toList());
        Cli refused = Cli.run("live", desk.file);
        assertThat(refused.err())
            .contains("Kafka denies the job", "'" + withheld.pattern().name() + "'")
            .containsIgnoringCase("the job " + withheld.entry().operation() + " on ");
        assertThat(refused.status()).isEqualTo(2);
      }
      grant(admin, rights);
      for (int start = 0; start < 2; start++) {
        try (Desk.Job job = desk.start(1)) {
          assertThat(root.tail(5)).hasSize(5);
          assertThat(job.said).noneMatch(line -> line.startsWith("warning"));
        }
      }
    }
  }

  private static void grant(Admin admin, List<AclBinding> rights) throws Exception {
    admin.deleteAcls(List.of(AclBindingFilter.ANY)).all().get();
    admin.createAcls(rights).all().get();
    while (!Set.copyOf(admin.describeAcls(AclBindingFilter.ANY).values().get())
        .equals(Set.copyOf(rights))) {
      Thread.sleep(20);
    }
  }
}
