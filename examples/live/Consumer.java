import io.streamfolio.avro.Allocation;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.ByteBufferDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints the trades of Avro allocations. Arguments: BOOTSTRAP TOPIC COUNT. */
public class Consumer {
  public static void main(String[] args) throws Exception {
    Logger.getLogger("").setLevel(Level.WARNING);
    Map<String, Object> properties =
        Map.of(
            "bootstrap.servers", args[0],
            "group.id", "example-desk",
            "auto.offset.reset", "earliest",
            // Without this, a crash of the job shows as repeated allocations.
            "isolation.level", "read_committed");
    Map<String, Long> last = new HashMap<>();
    try (var consumer =
        new KafkaConsumer<>(properties, new StringDeserializer(), new ByteBufferDeserializer())) {
      consumer.subscribe(List.of(args[1]));
      for (long left = Long.parseLong(args[2]); left > 0; ) {
        for (var record : consumer.poll(Duration.ofSeconds(1))) {
          Allocation allocation = Allocation.fromByteBuffer(record.value());
          Long before = last.put(allocation.getPortfolio(), allocation.getSequence());
          if (before != null && allocation.getSequence() != before + 1) {
            throw new IllegalStateException("not the next allocation: " + allocation);
          }
          if (allocation.getStatus().equals("ok")) {
            System.out.printf(
                "%s %s trades %s%n",
                allocation.getPortfolio(),
                allocation.getTime(),
                new TreeMap<>(allocation.getTrades()));
          }
          left--;
        }
      }
    }
  }
}
