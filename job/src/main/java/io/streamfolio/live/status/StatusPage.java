package io.streamfolio.live.status;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.streamfolio.BadInputException;
import io.streamfolio.live.store.Bulletins;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Serves a {@link LiveStatus} as a page that updates itself. It only reads. */
public final class StatusPage implements AutoCloseable {
  private static final long FRESH_MILLIS = 1000;
  private static final Map<String, String> FILES =
      Map.of("/", "text/html", "/status.js", "text/javascript", "/status.css", "text/css");

  /** Gives the status. */
  @FunctionalInterface
  public interface Source {
    JsonNode read() throws IOException;
  }

  private final Source source;
  private final HttpServer server;
  private byte[] json = new byte[0];
  private long readAt;

  /**
   * Starts to serve.
   *
   * @param port 0 for any that is free
   */
  public StatusPage(Source source, String host, int port) {
    this.source = source;
    try {
      server = HttpServer.create(new InetSocketAddress(host, port), 0);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          "cannot listen on %s:%d (%s); choose another --host or --port"
              .formatted(host, port, e.getMessage()),
          e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  public String address() {
    String host = server.getAddress().getAddress().getHostAddress();
    return "http://%s:%d/"
        .formatted(host.contains(":") ? "[" + host + "]" : host, server.getAddress().getPort());
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      String path = exchange.getRequestURI().getPath();
      String type = FILES.get(path);
      if (!exchange.getRequestMethod().equals("GET")) {
        exchange.sendResponseHeaders(405, -1);
      } else if (!isOwnHost(exchange.getRequestHeaders().getFirst("Host"))) {
        exchange.sendResponseHeaders(403, -1);
      } else if (path.equals("/status.json")) {
        send(exchange, "application/json", status());
      } else if (type != null) {
        try (InputStream in =
            requireNonNull(
                StatusPage.class.getResourceAsStream(
                    path.equals("/") ? "status.html" : path.substring(1)))) {
          send(exchange, type, in.readAllBytes());
        }
      } else {
        exchange.sendResponseHeaders(404, -1);
      }
    }
  }

  /**
   * Another site could otherwise point its own name at loopback, and read the page through a
   * browser.
   */
  private boolean isOwnHost(@Nullable String host) {
    return !server.getAddress().getAddress().isLoopbackAddress()
        || (host != null && host.matches("(localhost|127(\\.\\d+){3}|\\[[0:]*1])(:\\d+)?"));
  }

  private byte[] status() throws IOException {
    if (System.currentTimeMillis() - readAt >= FRESH_MILLIS) {
      json = Bulletins.JSON.writeValueAsBytes(source.read());
      readAt = System.currentTimeMillis();
    }
    return json;
  }

  private static void send(HttpExchange exchange, String type, byte[] body) throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type + "; charset=utf-8");
    headers.set(
        "Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src"
            + " data:; frame-ancestors 'none'");
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Cache-Control", "no-store");
    exchange.sendResponseHeaders(200, body.length);
    exchange.getResponseBody().write(body);
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
