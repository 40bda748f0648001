import project from "../../package.json";
import { nearestName } from "../cells/names";
import { Failure } from "../numerics/failure";
import { COMMANDS, EXIT } from "./commands";
import { page, termList } from "./help-text";
import { UsageError } from "./usage-error";

const isHelp = (arg: string): boolean => arg === "--help" || arg === "-h";

function overview(): string {
  return page(
    `QF ${project.version}: quantitative finance for Excel, the browser and the command line.`,
    "Usage: qf COMMAND [ARGUMENT…]",
    termList(
      "Commands",
      Object.entries(COMMANDS).map(([name, { summary }]) => [name, summary]),
    ),
    '"qf COMMAND --help" tells more, and "qf --version" prints the version.',
  );
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version") return console.log(project.version);
  if (name === "help" && args.length > 0) return main([...args, "--help"]);
  if (name === undefined) throw new UsageError(`a command is needed.\n\n${overview()}\n`);
  if (name === "help" || isHelp(name)) return console.log(overview());
  if (!Object.hasOwn(COMMANDS, name)) {
    const nearest = nearestName(name, Object.keys(COMMANDS));
    throw new UsageError(`"${name}" is not a command. Did you mean "${nearest}"?`);
  }
  const command = COMMANDS[name];
  if (!args.some(isHelp)) return command.perform(args);
  console.log(await command.help(args.filter((arg) => !arg.startsWith("-"))));
}

function exitCodeOf(error: unknown): number {
  if (error instanceof UsageError) return EXIT.usage;
  if (error instanceof Failure) return error.code === "#N/A" ? EXIT.noAnswer : EXIT.wrongInput;
  return EXIT.system;
}

// A reader such as head may stop listening.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") console.error(`qf: ${error.message}`);
  process.exit(error.code === "EPIPE" ? 0 : EXIT.system);
});

main(process.argv.slice(2)).catch((error: unknown) => {
  const message = error instanceof Error ? error.message : String(error);
  // A message may quote a file, whose control characters must not reach the terminal.
  console.error(`qf: ${message.replace(/[^\P{Cc}\n]/gu, " ")}`);
  process.exitCode = exitCodeOf(error);
});
