package io.mrcmon.formats.trace.strace;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The traced processes and threads, and which of them share descriptors. */
final class TracedProcesses {
  /** The id of a process for which strace has printed none. */
  private static final long UNNAMED = 0;

  /** A process or a thread. */
  static final class Task {
    final Map<Long, FileCalls.FileDescription> descriptors;

    /** The first part of a call that strace will resume. */
    private String unfinished = "";

    /** The child that appeared while that call, a fork, was still unfinished. */
    private long earlyChild;

    private Task(Map<Long, FileCalls.FileDescription> descriptors) {
      this.descriptors = descriptors;
    }
  }

  private final Map<Long, Task> tasks = new HashMap<>();

  /** Tasks in the middle of a fork. Its child may show up before the call returns its id. */
  private final Deque<Task> forking = new ArrayDeque<>();

  static boolean forks(String call) {
    return call.startsWith("clone") || call.startsWith("fork(") || call.startsWith("vfork(");
  }

  /**
   * @param resumes whether the line ends a call, which a new task cannot do
   */
  Task task(long pid, boolean resumes) {
    if (pid == UNNAMED && tasks.size() == 1) {
      return tasks.values().iterator().next();
    }
    Task task = tasks.get(pid);
    if (task == null) {
      Task parent = resumes ? null : forking.poll();
      if (parent != null) {
        parent.earlyChild = pid;
        task = childOf(parent, parent.unfinished);
      } else {
        task = Objects.requireNonNullElse(tasks.remove(UNNAMED), new Task(new HashMap<>()));
      }
      tasks.put(pid, task);
    }
    return task;
  }

  void suspend(Task task, String call) {
    task.unfinished = call;
    if (forks(call)) {
      forking.add(task);
    }
  }

  /** The first part of the task's call; empty if the capture began after it. */
  String resume(Task task) {
    String call = task.unfinished;
    task.unfinished = "";
    forking.remove(task);
    return call;
  }

  void forked(Task parent, long pid, String call) {
    if (parent.earlyChild != pid) {
      tasks.putIfAbsent(pid, childOf(parent, call));
    }
    parent.earlyChild = UNNAMED;
  }

  void exit(long pid) {
    forking.remove(tasks.remove(pid));
  }

  /**
   * A thread shares its parent's descriptors. A process gets a copy of them, but still shares each
   * file's position.
   */
  private static Task childOf(Task parent, String call) {
    return new Task(
        call.contains("CLONE_FILES") ? parent.descriptors : new HashMap<>(parent.descriptors));
  }
}
