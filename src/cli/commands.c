#include "cli/commands.h"

static const char NO_MODEL[] = "name the model, a JSON file";

// clang-format off
const struct command_entry COMMANDS[COMMAND_COUNT] = {
  [COMMAND_RUN] = {"run", "MODEL -o DIR", "Find the starting state and step it through time",
    NO_MODEL, "report.html, summary.json, history.csv, the frames and a checkpoint"},
  [COMMAND_STATIC] = {"static", "MODEL -o DIR", "Find the equilibrium at rest",
    NO_MODEL, "report.html, summary.json, shape.csv and design tables"},
  [COMMAND_LINE] = {"line", "MODEL -o DIR", "Do the classical calculation of a ropeway or conveyor",
    NO_MODEL, "report.html, summary.json, shape.csv and design tables"},
  [COMMAND_MODES] = {"modes", "MODEL -o DIR", "Find the lowest modes about the equilibrium",
    NO_MODEL, "report.html, summary.json and the modes' shapes"},
  [COMMAND_RESPONSE] = {"response", "MODEL -o DIR",
    "Find the nonlinear frequency response and its stability",
    NO_MODEL, "report.html, summary.json, response.csv and transient.csv"},
  [COMMAND_CHECK] = {"check", "MODEL", "Validate a model and say what was understood",
    NO_MODEL, NULL},
  [COMMAND_STUDY] = {"study", "STUDY -o DIR", "Run load cases and sweeps, and gather their envelopes",
    "name the study, a JSON file", "report.html, summary.json, a table and a folder for each case"},
  [COMMAND_SOLVERS] = {"solvers", "PROBLEM... -o DIR",
    "Compare contact solvers on FCLIB files, folders of them, or models",
    "name FCLIB files, a folder of them, or a model",
    "report.html, summary.json, solvers.csv and the profiles"},
  [COMMAND_REPORT] = {"report", "DIR", "Write DIR/report.html again from the results there",
    "name a folder of results", NULL},
  [COMMAND_IMPORT] = {"import", "FILE -o MODEL",
    "Convert a Siconos ropeway file, saying what it assumes", "name the Siconos file", "the model"}};

enum {
  RUN = 1 << COMMAND_RUN,
  MODES = 1 << COMMAND_MODES,
  STUDY = 1 << COMMAND_STUDY,
  SOLVERS = 1 << COMMAND_SOLVERS,
  JUDGING = RUN | 1 << COMMAND_STATIC | 1 << COMMAND_LINE | MODES | STUDY,
  WRITING = JUDGING | 1 << COMMAND_RESPONSE | SOLVERS | 1 << COMMAND_IMPORT,
  READING = WRITING | 1 << COMMAND_CHECK
};

const struct flag_entry FLAGS[FLAG_COUNT] = {
  [FLAG_OUTPUT] = {"output", "DIR", WRITING, NULL},
  [FLAG_SET] = {"set", "PATH=VALUE", READING,
    "Override a value of the model, as in simulation.step=0.005;\n"
    "VALUE is JSON or plain text, and null removes the key"},
  [FLAG_JSON] = {"json", NULL, READING, "Print the summary as JSON"},
  [FLAG_STRICT] = {"strict", NULL, JUDGING,
    "Exit with 4 if a check against the model's limits fails"},
  [FLAG_RESUME] = {"resume", "DIR", RUN,
    "Go on from the checkpoint there; with another -o, as a branch"},
  [FLAG_DUMP] = {"dump-contacts", "DIR", RUN,
    "Save a sample of the contact problems there, as FCLIB files"},
  [FLAG_MODE_COUNT] = {"count", "N", MODES, "How many modes; the same as modes.count, by default 20"},
  [FLAG_JOBS] = {"jobs", "N", STUDY, "Cases to run at once; by default one for each processor"},
  [FLAG_SHARD] = {"shard", "I/N", STUDY,
    "Run only the I-th of N shares of the cases, from 1;\na later call without it gathers them"},
  [FLAG_SOLVERS] = {"solvers", "A,B", SOLVERS, "Try only these, as in siconos-nsn,siconos-nsgs"},
  [FLAG_TOLERANCE] = {"tolerance", "X", SOLVERS,
    "The residual to reach; by default 1e-8, or a model's own"},
  [FLAG_TIME_LIMIT] = {"time-limit", "S", SOLVERS,
    "Seconds for each solve (default 0.5) or whole run (default 20)"},
  [FLAG_PROGRESS] = {"progress", NULL, RUN | STUDY | SOLVERS,
    "Show progress even if standard error is not a terminal"},
  [FLAG_HELP] = {"help", NULL, ~0U, "Show this"}};
// clang-format on

static const char EXIT_STATUSES[] =
    "Exit status: 0 done, 1 system error, 2 bad input or usage, 3 the solve failed,\n"
    "4 a check failed and --strict was given.\n";

enum { HELP_COLUMN = 24 };

void print_overview(FILE *stream) {
  (void)fputs("funis: contact dynamics of ropes and belts\n\nUsage:\n", stream);
  for (int command = 0; command < COMMAND_COUNT; command++) {
    (void)fprintf(stream, "  funis %-8s %-17s %s\n", COMMANDS[command].name,
                  COMMANDS[command].arguments, COMMANDS[command].purpose);
  }
  (void)fprintf(stream,
                "  funis --version\n\nMODEL is a JSON file. Every command takes --help.\n%s",
                EXIT_STATUSES);
}

static void print_flag_help(enum command command, enum flag flag) {
  const struct flag_entry *entry = &FLAGS[flag];
  const char *value = command == COMMAND_IMPORT && flag == FLAG_OUTPUT ? "FILE" : entry->value;
  const char *letter = flag == FLAG_OUTPUT ? "-o, " : flag == FLAG_HELP ? "-h, " : "";
  int width = printf("  %s--%s %s", letter, entry->name, value ? value : "");
  printf("%*s", HELP_COLUMN - width, "");
  if (flag == FLAG_OUTPUT) {
    printf("Write there %s", COMMANDS[command].files);
  }
  for (const char *next = entry->help; next && *next; next++) {
    printf("%c%*s", *next, *next == '\n' ? HELP_COLUMN : 0, "");
  }
  printf("\n");
}

void print_command_help(enum command command) {
  printf("Usage: funis %s %s [OPTION]...\n%s.\n\n", COMMANDS[command].name,
         COMMANDS[command].arguments, COMMANDS[command].purpose);
  for (enum flag flag = 0; flag < FLAG_COUNT; flag++) {
    if (command_takes(command, flag)) {
      print_flag_help(command, flag);
    }
  }
  printf("\n%s", EXIT_STATUSES);
}
