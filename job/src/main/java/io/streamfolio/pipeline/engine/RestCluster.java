package io.streamfolio.pipeline.engine;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.apache.flink.client.deployment.ClusterClientJobClientAdapter;
import org.apache.flink.client.deployment.StandaloneClusterId;
import org.apache.flink.client.deployment.executors.RemoteExecutor;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.rest.messages.ClusterConfigurationInfoHeaders;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The session cluster that {@code --cluster} names, by way of its REST endpoint. */
final class RestCluster extends Cluster {
  /** The launcher says where the job jar is. */
  private static final String JOB_JAR = "streamfolio.jar";

  private static final int USUAL_PORT = 8081;
  private static final long ANSWER_SECONDS = 30;

  private final Configuration client;
  private final int freeSlots;
  private final ClassLoader userCode = Thread.currentThread().getContextClassLoader();

  private RestCluster(Configuration client, Configuration cluster, int freeSlots) {
    super(cluster);
    this.client = client;
    this.freeSlots = freeSlots;
  }

  static RestCluster connect(String address) {
    URI endpoint = parse(address);
    int port = endpoint.getPort() < 0 ? USUAL_PORT : endpoint.getPort();
    Configuration client =
        new Configuration()
            .set(DeploymentOptions.TARGET, RemoteExecutor.NAME)
            .set(JobManagerOptions.ADDRESS, endpoint.getHost())
            .set(RestOptions.ADDRESS, endpoint.getHost())
            .set(RestOptions.PORT, port);
    Configuration cluster = new Configuration();
    ask(
            client,
            rest ->
                rest.sendRequest(
                    ClusterConfigurationInfoHeaders.getInstance(),
                    EmptyMessageParameters.getInstance(),
                    EmptyRequestBody.getInstance()))
        .forEach(entry -> cluster.setString(entry.getKey(), entry.getValue()));
    int free = ask(client, RestClusterClient::getClusterOverview).getNumSlotsAvailable();
    return new RestCluster(client, cluster, free);
  }

  private static URI parse(String address) {
    String advice =
        "--cluster cannot be '%s'; give the HOST:PORT of the JobManager's web UI, such as 127.0.0.1:8081"
            .formatted(address);
    if (address.startsWith("https://")) {
      throw new BadInputException("--cluster does not speak TLS; submit the job jar by flink run");
    }
    try {
      URI uri = new URI(address.contains("://") ? address : "http://" + address);
      if (!"http".equals(uri.getScheme())
          || uri.getHost() == null
          || uri.getPort() == 0
          || uri.getPort() > 65_535
          || !uri.getPath().matches("/?")) {
        throw new BadInputException(advice);
      }
      return uri;
    } catch (URISyntaxException e) {
      throw new BadInputException(advice, e);
    }
  }

  /** Asks with few retries. A running job is followed with Flink's usual patience. */
  private static <T> T ask(
      Configuration client, Function<RestClusterClient<?>, CompletableFuture<T>> question) {
    Configuration brief =
        new Configuration(client)
            .set(RestOptions.RETRY_MAX_ATTEMPTS, 1)
            .set(RestOptions.RETRY_DELAY, Duration.ofMillis(200));
    try (var rest = new RestClusterClient<>(brief, StandaloneClusterId.getInstance())) {
      return question.apply(rest).get(ANSWER_SECONDS, SECONDS);
    } catch (Exception e) {
      IOException failure =
          new IOException(
              "no Flink cluster answers at %s:%d; check --cluster, or start one with ./streamfolio sandbox --cluster"
                  .formatted(client.get(RestOptions.ADDRESS), client.get(RestOptions.PORT)));
      failure.addSuppressed(e);
      throw new UncheckedIOException(failure);
    }
  }

  @Override
  public int defaultParallelism() {
    return freeSlots > 0 ? freeSlots : configuration().get(CoreOptions.DEFAULT_PARALLELISM);
  }

  @Override
  public boolean isApplication() {
    return false;
  }

  @Override
  public Optional<JobClient> job(String name) {
    return ask(client, RestClusterClient::listJobs).stream()
        .filter(job -> job.getJobName().equals(name))
        .filter(job -> !job.getJobState().isGloballyTerminalState())
        .findFirst()
        .map(job -> new ClusterClientJobClientAdapter<>(this::open, job.getJobId(), userCode));
  }

  private RestClusterClient<StandaloneClusterId> open() {
    try {
      return new RestClusterClient<>(client, StandaloneClusterId.getInstance());
    } catch (Exception e) {
      throw new IllegalStateException("cannot make a client for the cluster", e);
    }
  }

  @Override
  public Optional<String> shortage(int parallelism) {
    return parallelism <= freeSlots
        ? Optional.empty()
        : Optional.of(
            "the job needs %d slots and the cluster has %d free, so it waits for more"
                .formatted(parallelism, freeSlots));
  }

  @Override
  List<String> jars() {
    Path jar = Path.of(System.getProperty(JOB_JAR, ""));
    if (!Files.isRegularFile(jar)) {
      throw new BadInputException(
          "the job jar is not built; give --cluster on the command line of ./streamfolio, which"
              + " then builds it");
    }
    return List.of(jar.toUri().toString());
  }

  @Override
  StreamExecutionEnvironment create(Configuration job) {
    job.addAll(client);
    return new StreamExecutionEnvironment(job, userCode);
  }
}
