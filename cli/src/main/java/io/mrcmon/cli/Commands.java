package io.mrcmon.cli;

import io.mrcmon.cli.agent.AgentCommand;
import io.mrcmon.cli.analyze.AnalyzeCommand;
import io.mrcmon.cli.command.Command;
import io.mrcmon.cli.demo.DemoCommand;
import io.mrcmon.cli.history.HistoryCommands;
import io.mrcmon.cli.replay.ReplayCommand;
import io.mrcmon.cli.run.RunCommand;
import io.mrcmon.cli.serve.ServeCommand;
import io.mrcmon.cli.simulate.SimulateCommand;
import io.mrcmon.cli.volumes.ListCommand;
import io.mrcmon.cli.volumes.WriteCommand;
import io.mrcmon.cli.watch.WatchCommand;
import java.util.ArrayList;
import java.util.List;

/** Every command, in the order of the help. */
final class Commands {
  private Commands() {}

  /** Those that a command line may name. A short analysis is spared the others' classes. */
  static List<Command> candidates(List<String> args) {
    Command analyze = new AnalyzeCommand();
    return args.indexOf(analyze.usage().name()) == 0 ? List.of(analyze) : all();
  }

  static List<Command> all() {
    List<Command> all = new ArrayList<>();
    all.add(new DemoCommand());
    all.add(new RunCommand());
    all.add(new ReplayCommand());
    all.add(new AgentCommand());
    all.add(new WatchCommand());
    all.add(new ServeCommand());
    all.add(WriteCommand.set());
    all.add(WriteCommand.unset());
    all.add(new ListCommand());
    all.add(new AnalyzeCommand());
    all.add(new SimulateCommand());
    all.addAll(HistoryCommands.all());
    return all;
  }
}
