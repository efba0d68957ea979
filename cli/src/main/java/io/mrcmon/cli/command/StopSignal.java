package io.mrcmon.cli.command;

import java.io.IOException;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Turns Ctrl-C, SIGTERM and SIGHUP into an interrupt of the command's thread. A shutdown hook would
 * not do: Flink's own hooks would delete its working files while the last snapshot is being taken.
 * A second Ctrl-C or SIGTERM ends the process at once. SIGHUP never does, since one lost terminal
 * may send several.
 */
public final class StopSignal {
  /** The exit status that shells give a process that Ctrl-C has ended. */
  private static final int INTERRUPTED = 130;

  private final Thread command = Thread.currentThread();
  private final AtomicBoolean stopping = new AtomicBoolean();
  private final AtomicBoolean askedBefore = new AtomicBoolean();

  /** Work that goes on until it is interrupted. */
  public interface Work {
    void run() throws IOException, InterruptedException;
  }

  private StopSignal() {}

  /** Runs the work, and tells whether it ended by itself rather than by a signal or interrupt. */
  public static boolean runUntilStopped(Work work) throws IOException {
    StopSignal signal = new StopSignal();
    Object handler = handler(signal::stopOrHalt);
    Object onInt = install("INT", handler);
    Object onTerm = install("TERM", handler);
    // Under nohup the signal is ignored, and Java leaves it so.
    Object onHup = install("HUP", handler(signal::stop));
    try {
      work.run();
      return true;
    } catch (InterruptedException e) {
      return false;
    } catch (IOException | RuntimeException e) {
      // Libraries wrap an interrupt in exceptions of their own, so a failure after a signal is a
      // stop.
      if (signal.stopping.get() || Thread.currentThread().isInterrupted()) {
        return false;
      }
      throw e;
    } finally {
      install("INT", onInt);
      install("TERM", onTerm);
      install("HUP", onHup);
    }
  }

  private void stopOrHalt() {
    if (askedBefore.getAndSet(true)) {
      Runtime.getRuntime().halt(INTERRUPTED);
    }
    stop();
  }

  private void stop() {
    if (!stopping.getAndSet(true)) {
      command.interrupt();
    }
  }

  // The JDK keeps sun.misc.Signal for this use (JEP 260), but javac's warning about naming it
  // cannot be suppressed. Hence the reflection in these two methods.

  private static Object handler(Runnable action) {
    try {
      var run =
          MethodHandles.publicLookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
              .bindTo(action);
      return MethodHandleProxies.asInterfaceInstance(
          Class.forName("sun.misc.SignalHandler"),
          MethodHandles.dropArguments(run, 0, Object.class));
    } catch (ReflectiveOperationException e) {
      throw new CommandException("this Java lacks the module jdk.unsupported", e);
    }
  }

  /** Returns the signal's previous handler. */
  private static Object install(String name, Object handler) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      return signal
          .getMethod("handle", signal, Class.forName("sun.misc.SignalHandler"))
          .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
    } catch (ReflectiveOperationException e) {
      throw new CommandException("cannot handle SIG" + name + "; run Java without -Xrs", e);
    }
  }
}
