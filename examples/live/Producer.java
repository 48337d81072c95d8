import io.streamfolio.avro.Tick;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteBufferSerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Publishes made-up prices for the last two hours, as Avro. Arguments: BOOTSTRAP TOPIC. */
public class Producer {
  public static void main(String[] args) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    Map<String, Object> properties = Map.of("bootstrap.servers", args[0]);
    List<String> symbols = List.of("AAA", "BBB", "ETF");
    double[] prices = {170, 98, 24};
    Random random = new Random(1);
    Instant now = Instant.now();
    try (var producer =
        new KafkaProducer<>(properties, new StringSerializer(), new ByteBufferSerializer())) {
      for (long ago = 7200; ago > 0; ago -= 30) {
        for (int j = 0; j < prices.length; j++) {
          prices[j] *= 1 + 0.001 * random.nextGaussian();
          Tick tick = new Tick(symbols.get(j), now.minus(Duration.ofSeconds(ago)), prices[j], 0L);
          // Keying by symbol keeps an instrument's ticks in one partition, and so in order.
          producer.send(new ProducerRecord<>(args[1], tick.getSymbol(), tick.toByteBuffer())).get();
        }
      }
    }
  }
}
