package io.streamfolio.sandbox;

import static io.streamfolio.sandbox.Samples.words;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** Kubernetes without nodes or controllers: etcd, and an API server that enforces rights. */
final class ApiServer implements AutoCloseable {
  static final String NAMESPACE = "streamfolio";

  private static final String URL = "https://127.0.0.1:6443";
  private static final String ACCOUNT = "system:serviceaccount:streamfolio:streamfolio";

  /** The kubeconfig of a user who may do anything. */
  final Path admin;

  private final Path folder;
  private final String token = UUID.randomUUID().toString();
  private final List<Program> programs = new ArrayList<>();

  ApiServer(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    admin = kubeconfig("admin", token);
  }

  /** Starts it, with the operators' definitions and an empty namespace. */
  void start() throws Exception {
    Files.writeString(folder.resolve("users.csv"), token + ",admin,admin,system:masters\n");
    Files.writeString(folder.resolve("accounts.key"), signingKey());
    Files.writeString(
        folder.resolve("audit.yaml"),
        """
        apiVersion: audit.k8s.io/v1
        kind: Policy
        omitStages: [RequestReceived]
        rules: [{level: Metadata, users: ["%s"]}]
        """
            .formatted(ACCOUNT));
    launch(
        "etcd",
        "--listen-client-urls=http://127.0.0.1:2379",
        "--advertise-client-urls=http://127.0.0.1:2379",
        "--listen-peer-urls=http://127.0.0.1:2380");
    Program server =
        launch(
            "kube-apiserver",
            "--etcd-servers=http://127.0.0.1:2379",
            // The cache needs a newer etcd than conda-forge has.
            "--watch-cache=false",
            "--bind-address=127.0.0.1",
            "--advertise-address=127.0.0.1",
            "--endpoint-reconciler-type=none",
            "--cert-dir=certificates",
            "--token-auth-file=users.csv",
            "--authorization-mode=RBAC",
            "--enable-admission-plugins=OwnerReferencesPermissionEnforcement",
            "--service-account-issuer=" + URL,
            "--service-account-key-file=accounts.key",
            "--service-account-signing-key-file=accounts.key",
            "--audit-policy-file=audit.yaml",
            "--audit-log-path=audit.jsonl");
    server.await("its readiness", () -> run(admin, "get", "--raw=/readyz").succeeds());
    kubectl("create", "-f", flinkDefinition());
    kubectl("create", "-f", Installed.SUPPORT.resolve("monitoring-definitions.yaml"));
    String kinds = "flinkdeployments,podmonitors,prometheusrules";
    server.await("the definitions", () -> run(admin, "get", kinds).succeeds());
    kubectl("create", "namespace", NAMESPACE);
  }

  private Program launch(String name, Object... flags) throws IOException {
    Program program = new Program(folder, name, Map.of(), Installed.program(name), words(flags));
    programs.add(program);
    return program;
  }

  private static String signingKey() throws Exception {
    KeyPairGenerator keys = KeyPairGenerator.getInstance("RSA");
    keys.initialize(2048);
    byte[] key = keys.generateKeyPair().getPrivate().getEncoded();
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted("PRIVATE KEY", Base64.getMimeEncoder().encodeToString(key));
  }

  private Path flinkDefinition() throws IOException {
    String name = "/META-INF/fabric8/flinkdeployments.flink.apache.org-v1.yml";
    try (InputStream in = ApiServer.class.getResourceAsStream(name)) {
      JsonNode definition =
          Manifests.parse(new String(in.readAllBytes(), UTF_8), "CustomResourceDefinition");
      JsonNode schema = definition.at("/spec/versions/0/schema/openAPIV3Schema");
      // This definition is older than Flink 2.2; newer operators list it.
      ((ArrayNode) schema.at("/properties/spec/properties/flinkVersion/enum")).add("v2_2");
      return Files.writeString(folder.resolve("flink-definition.json"), definition.toString());
    }
  }

  /** The kubeconfig of the pods' service account. */
  Path account() throws Exception {
    return kubeconfig("account", kubectl("create", "token", "streamfolio").trim());
  }

  private Path kubeconfig(String user, String secret) throws IOException {
    return Files.writeString(
        folder.resolve(user + ".yaml"),
        """
        apiVersion: v1
        kind: Config
        clusters: [{name: test, cluster: {server: "%s", certificate-authority: "%s"}}]
        users: [{name: test, user: {token: "%s"}}]
        contexts: [{name: test, context: {cluster: test, user: test, namespace: %s}}]
        current-context: test
        """
            .formatted(URL, folder.resolve("certificates/apiserver.crt"), secret, NAMESPACE));
  }

  /** Starts kubectl as some user. */
  Program run(Path kubeconfig, Object... arguments) throws IOException {
    return new Program(
        folder,
        "kubectl",
        Map.of("KUBECONFIG", kubeconfig.toString(), "HOME", folder.toString()),
        Installed.program("kubectl"),
        words(arguments));
  }

  /** Runs kubectl as the administrator. It must succeed. */
  String kubectl(Object... arguments) throws Exception {
    return run(admin, arguments).end(0);
  }

  JsonNode get(Object... what) throws Exception {
    return Manifests.JSON.readTree(kubectl("get", words(what), "-o", "json"));
  }

  /** What the service account has asked so far, each as in {@code create pods 201}. */
  List<String> requests() throws IOException {
    List<String> requests = new ArrayList<>();
    String log = Files.readString(folder.resolve("audit.jsonl"));
    for (String line : log.substring(0, log.lastIndexOf('\n') + 1).lines().toList()) {
      JsonNode event = Manifests.JSON.readTree(line);
      requests.add(
          String.join(
              " ",
              event.get("verb").asText(),
              event.at("/objectRef/resource").asText(),
              event.at("/responseStatus/code").asText()));
    }
    return requests;
  }

  @Override
  public void close() {
    programs.forEach(Program::close);
  }
}
