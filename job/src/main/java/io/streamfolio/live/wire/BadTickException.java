package io.streamfolio.live.wire;

/**
 * A message that is no usable tick or event. It has no stack trace, as a feed can send a flood of
 * them.
 */
public final class BadTickException extends Exception {
  private static final long serialVersionUID = 1;

  public final Reason reason;
  public final String detail;

  public BadTickException(Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
    this.detail = detail;
  }

  static BadTickException malformed(String detail) {
    return new BadTickException(Reason.MALFORMED, detail);
  }
}
