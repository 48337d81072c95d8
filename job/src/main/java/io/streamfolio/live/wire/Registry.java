package io.streamfolio.live.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.streamfolio.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * A schema registry's REST interface, as Confluent defines it.
 *
 * @param user empty for none. In this and the password, {@code ${NAME}} is resolved at each request
 */
public record Registry(String url, String user, String password) implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";
  private static final int TIMEOUT_MILLIS = 10_000;

  /**
   * A registered schema.
   *
   * @param type {@code AVRO}, {@code JSON} or {@code PROTOBUF}
   */
  public record Entry(String type, String schema) {}

  public Registry {
    url = url.replaceFirst("/+$", "");
    if (!url.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~%-]*)?")) {
      throw new BadInputException(
          "give the registry as http://HOST:PORT or https://HOST:PORT, with any credentials under"
              + " 'user' and 'password'");
    }
  }

  /**
   * The schema of this id, if there is one.
   *
   * @throws IOException if the registry cannot say
   */
  public Optional<Entry> find(int id) throws IOException {
    return request("/schemas/ids/" + id, null)
        .map(
            found ->
                new Entry(found.path("schemaType").asText("AVRO"), found.path("schema").asText()));
  }

  /** The id of a schema for a topic's values. It is registered only if the subject lacks it. */
  public int idOf(Schema schema, String topic) throws IOException {
    String subject = "/subjects/" + topic + "-value";
    byte[] body = JSON.writeValueAsBytes(Map.of("schema", schema.toString()));
    Optional<JsonNode> found = request(subject, body);
    JsonNode answer =
        found.isPresent() ? found.get() : request(subject + "/versions", body).orElse(null);
    if (answer == null || !answer.path("id").isInt()) {
      throw new BadInputException(
          "no schema registry answers at " + url + "; check schema-registry");
    }
    return answer.path("id").intValue();
  }

  /**
   * Checks that the credentials can be resolved here.
   *
   * @throws BadInputException if a variable is not set
   */
  public void requireVariables() {
    var unused = resolve(user) + resolve(password);
  }

  private static String resolve(String value) {
    return VARIABLE
        .matcher(value)
        .replaceAll(
            reference -> {
              String found = System.getenv(reference.group(1));
              if (found == null) {
                throw new BadInputException(
                    "'schema-registry' uses %s, which is not set; export it first"
                        .formatted(reference.group()));
              }
              return Matcher.quoteReplacement(found.replaceFirst("[\r\n]+\\z", ""));
            });
  }

  private Optional<JsonNode> request(String path, byte @Nullable [] body) throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(url + path).toURL().openConnection();
    try {
      http.setConnectTimeout(TIMEOUT_MILLIS);
      http.setReadTimeout(TIMEOUT_MILLIS);
      http.setRequestProperty("Accept", MEDIA_TYPE + ", application/json");
      if (!user.isEmpty()) {
        byte[] credentials = (resolve(user) + ":" + resolve(password)).getBytes(UTF_8);
        http.setRequestProperty(
            "Authorization", "Basic " + Base64.getEncoder().encodeToString(credentials));
      }
      if (body != null) {
        http.setDoOutput(true);
        http.setRequestProperty("Content-Type", MEDIA_TYPE);
        http.getOutputStream().write(body);
      }
      int status = http.getResponseCode();
      if (status == HttpURLConnection.HTTP_NOT_FOUND) {
        return Optional.empty();
      } else if (status != HttpURLConnection.HTTP_OK) {
        InputStream words = http.getErrorStream();
        throw new IOException(
            "status "
                + status
                + (words == null ? "" : " " + new String(words.readNBytes(300), UTF_8)));
      }
      return Optional.of(JSON.readTree(http.getInputStream()));
    } catch (IOException e) {
      // Without the cause, so that these are the words that a user sees.
      throw new IOException(
          "the schema registry at %s does not answer %s (%s)".formatted(url, path, e.getMessage()));
    } finally {
      http.disconnect();
    }
  }
}
