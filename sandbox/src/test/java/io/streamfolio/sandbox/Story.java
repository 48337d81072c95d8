package io.streamfolio.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import io.streamfolio.avro.Tick;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;

/** A desk's run through one generated market, with a junk message before each part of it. */
final class Story {
  static final String CORE =
      """
      portfolios:
        - {name: core, instruments: [AAA, BBB, ETF], bar: 1m, strategy: eg, training: 0, rebalance: 1}
      """;

  private static final List<Tick> TICKS = Ticks.walk(200);
  private static List<Decision> backtest;

  private final Desk desk;
  private int minutes;
  private int parts;

  Story(Desk desk) {
    this.desk = desk;
  }

  /** Sends so many more minutes of ticks. */
  void feed(int more) throws IOException {
    try (KafkaProducer<byte[], byte[]> producer = desk.producer(Map.of())) {
      var unused = producer.send(desk.record(0, "junk " + parts++));
      for (Tick tick :
          TICKS.subList(minutes * Ticks.PER_MINUTE, (minutes + more) * Ticks.PER_MINUTE)) {
        var unusedToo = producer.send(desk.record(0, tick));
      }
    }
    minutes += more;
  }

  /** Of one portfolio. The last bar stays open. */
  int due() {
    return minutes - 1;
  }

  void await() throws IOException {
    desk.tail(due());
  }

  List<Decision> expected() throws IOException {
    if (backtest == null) {
      backtest =
          Decision.backtest(
              desk.folder,
              Ticks.write(desk.folder.resolve("market.csv"), TICKS),
              "--bar 1m --strategy eg --training 0 --rebalance 1");
    }
    return backtest.subList(0, due());
  }

  /** Nothing is lost or repeated, on either topic. */
  void assertExact() throws IOException {
    assertThat(Decision.of(desk.published(), "core")).isEqualTo(expected());
    assertThat(desk.rejections()).doesNotHaveDuplicates().hasSize(parts);
  }
}
