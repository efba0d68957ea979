package io.mrcmon.server.http;

/** A request that cannot be answered, with the status and the reason that the client gets. */
public final class Refusal extends RuntimeException {
  private final int status;

  private Refusal(int status, String reason) {
    super(reason);
    this.status = status;
  }

  public static Refusal badRequest(String reason) {
    return new Refusal(400, reason);
  }

  public static Refusal notFound(String reason) {
    return new Refusal(404, reason);
  }

  Reply reply() {
    return Reply.error(status, String.valueOf(getMessage()));
  }
}
