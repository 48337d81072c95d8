package io.streamfolio.sandbox;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

/** The files in {@code k8s} as trees. A tree's text is JSON, which any reader of YAML takes. */
final class Manifests {
  static final Path K8S = Samples.ROOT.resolve("k8s");
  static final ObjectMapper JSON = new ObjectMapper();

  private Manifests() {}

  static JsonNode read(String file, String kind) throws IOException {
    return parse(Files.readString(K8S.resolve(file)), kind);
  }

  /** The first document of this kind. */
  static JsonNode parse(String yaml, String kind) {
    for (Object document : new Load(LoadSettings.builder().build()).loadAllFromString(yaml)) {
      JsonNode tree = JSON.valueToTree(document);
      if (tree.path("kind").asText().equals(kind)) {
        return tree;
      }
    }
    throw new AssertionError("there is no " + kind);
  }

  static Map<String, String> texts(JsonNode object) {
    Map<String, String> texts = new TreeMap<>();
    object.properties().forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
    return texts;
  }
}
