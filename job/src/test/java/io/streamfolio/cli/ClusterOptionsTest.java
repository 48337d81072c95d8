package io.streamfolio.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import org.apache.flink.client.ClientUtils;
import org.apache.flink.client.program.PackagedProgram;
import org.apache.flink.client.program.ProgramInvocationException;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.core.execution.DefaultExecutorServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is refused before any job starts. */
class ClusterOptionsTest {
  private final StringWriter said = new StringWriter();

  private int run(String command) {
    PrintWriter writer = new PrintWriter(said);
    return Main.run(command.split(" "), writer, writer);
  }

  @ParameterizedTest
  @CsvSource({
    "backtest a.csv --cluster 127.0.0.1:port, give the HOST:PORT",
    "backtest a.csv --cluster 127.0.0.1:70000, give the HOST:PORT",
    "backtest a.csv --cluster https://127.0.0.1:1, does not speak TLS",
    "backtest a.csv --cluster=, --cluster is empty",
    "live a.yaml --detach, add --cluster",
    "live a.yaml --stop --cluster 127.0.0.1:1 --parallelism 2, --stop starts nothing"
  })
  void badFlagsAreBadInput(String command, String message) {
    assertThat(run(command)).isEqualTo(2);
    assertThat(said.toString()).contains(message);
  }

  @Test
  void aClusterThatDoesNotAnswerIsNamed() throws IOException {
    // The port is ours, and nothing listens on it.
    try (Socket held = new Socket()) {
      held.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
      String address = "127.0.0.1:" + held.getLocalPort();
      assertThat(run("backtest a.csv --cluster " + address)).isOne();
      assertThat(said.toString()).contains("no Flink cluster answers at " + address);
    }
  }

  /** Were {@code main} to exit the process here, the tests would end with it. */
  @ParameterizedTest
  @CsvSource({
    "high-availability.type, zookeeper, backtest a.csv, set high-availability.type: NONE",
    "execution.state-recovery.path, saved, backtest a.csv, does not resume from a savepoint",
    "parallelism.default, 1, backtest a.csv --cluster 127.0.0.1:1, leave --cluster out"
  })
  void underFlinkARefusalIsThrown(String key, String value, String command, String message)
      throws Exception {
    Configuration flink = Configuration.fromMap(Map.of("execution.target", "embedded", key, value));
    try (PackagedProgram program =
        PackagedProgram.newBuilder()
            .setEntryPointClassName(Main.class.getName())
            .setArguments(command.split(" "))
            .build()) {
      assertThatThrownBy(
              () ->
                  ClientUtils.executeProgram(
                      new DefaultExecutorServiceLoader(), flink, program, false, true))
          .isInstanceOf(ProgramInvocationException.class)
          .rootCause()
          .hasMessageContaining(message);
    }
  }
}
