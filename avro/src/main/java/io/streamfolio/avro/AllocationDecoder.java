package io.streamfolio.avro;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaNormalization;
import org.apache.avro.generic.GenericData;
import org.apache.avro.message.BinaryMessageDecoder;
import org.apache.avro.message.SchemaStore;

/**
 * Reads an allocation of any release. Avro's decoders refuse a fingerprint that they do not know,
 * so every release writes that of 0.1.0, and its later fields follow as bytes that a consumer of
 * 0.1.0 leaves unread.
 */
public final class AllocationDecoder extends BinaryMessageDecoder<Allocation> {
  private static final int FIRST_FIELDS = 10;

  private final long firstFingerprint;
  private final long fingerprint;

  AllocationDecoder(GenericData model, Schema schema, SchemaStore resolver) {
    super(model, schema, resolver);
    List<Schema.Field> fields =
        schema.getFields().stream()
            .limit(FIRST_FIELDS)
            .map(field -> new Schema.Field(field, field.schema()))
            .toList();
    Schema first =
        Schema.createRecord(schema.getName(), null, schema.getNamespace(), false, fields);
    firstFingerprint = SchemaNormalization.parsingFingerprint64(first);
    fingerprint = SchemaNormalization.parsingFingerprint64(schema);
    addSchema(first);
  }

  /** Gives a message in single-object encoding the fingerprint that every release knows. */
  public static byte[] forAnyRelease(byte[] message) {
    return stamped(message, ((AllocationDecoder) Allocation.getDecoder()).firstFingerprint);
  }

  private static byte[] stamped(byte[] message, long fingerprint) {
    return header(message).putLong(2, fingerprint).array();
  }

  private static ByteBuffer header(byte[] message) {
    return ByteBuffer.wrap(message).order(ByteOrder.LITTLE_ENDIAN);
  }

  @Override
  public Allocation decode(InputStream stream, Allocation reuse) throws IOException {
    byte[] message = stream.readAllBytes();
    ByteArrayInputStream bytes = new ByteArrayInputStream(message);
    Allocation read = super.decode(bytes, reuse);
    boolean hasMore = bytes.available() > 0 && header(message).getLong(2) == firstFingerprint;
    return hasMore
        ? super.decode(new ByteArrayInputStream(stamped(message, fingerprint)), read)
        : read;
  }
}
