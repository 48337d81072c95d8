package io.streamfolio.live.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/**
 * Who wrote a message, as its header says.
 *
 * @param job is the same for all state that descends from one first start
 */
record Author(String job, String run) {
  private static final String HEADER = "streamfolio-writer";

  /** Release 0.1.0 wrote no header, and nor do other programs. */
  private static final Author UNKNOWN = new Author("", "");

  static Author of(ConsumerRecord<byte[], byte[]> record) {
    Header header = record.headers().lastHeader(HEADER);
    String text = header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
    int slash = text.lastIndexOf('/');
    return slash < 0 ? UNKNOWN : new Author(text.substring(0, slash), text.substring(slash + 1));
  }

  Header header() {
    return new RecordHeader(HEADER, (job + "/" + run).getBytes(UTF_8));
  }
}
