#include "cli/options.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

static const struct {
  const char *name, *arguments, *purpose, *files;
} COMMANDS[COMMAND_COUNT] = {
    [COMMAND_RUN] = {"run", "MODEL -o DIR", "Find the starting state and step it through time",
                     "summary.json, history.csv, shape.csv and model.json"},
    [COMMAND_STATIC] = {"static", "MODEL -o DIR", "Find the equilibrium at rest",
                        "summary.json, shape.csv and model.json"},
    [COMMAND_LINE] = {"line", "MODEL -o DIR", "Do the classical calculation of a ropeway",
                      "summary.json, shape.csv and model.json"},
    [COMMAND_CHECK] = {"check", "MODEL", "Validate a model and say what was understood", NULL},
    [COMMAND_IMPORT] = {"import", "FILE -o MODEL",
                        "Convert a Siconos ropeway file, saying what it assumes", "the model"}};

static const char EXIT_STATUSES[] =
    "Exit status: 0 done, 1 system error, 2 bad input or usage, 3 the solve failed,\n"
    "4 a limit was exceeded and --strict was given.\n";

static void print_overview(FILE *stream) {
  (void)fputs("funis: contact dynamics of ropes and belts\n\nUsage:\n", stream);
  for (int command = 0; command < COMMAND_COUNT; command++) {
    (void)fprintf(stream, "  funis %-6s %-14s %s\n", COMMANDS[command].name,
                  COMMANDS[command].arguments, COMMANDS[command].purpose);
  }
  (void)fprintf(stream,
                "  funis --version\n\nMODEL is a JSON file. Every command takes --help.\n%s",
                EXIT_STATUSES);
}

static void print_command_help(enum command command) {
  printf("Usage: funis %s %s [OPTION]...\n%s.\n\n", COMMANDS[command].name,
         COMMANDS[command].arguments, COMMANDS[command].purpose);
  if (COMMANDS[command].files) {
    printf("  -o, --output %s Write %s there\n", command == COMMAND_IMPORT ? "FILE" : "DIR ",
           COMMANDS[command].files);
  }
  printf("  --set PATH=VALUE  Override a value of the model, as in simulation.step=0.005;\n"
         "                    VALUE is JSON or plain text, and null removes the key\n"
         "  --json            Print the summary as JSON\n");
  if (command <= COMMAND_LINE) {
    printf("  --strict          Exit with 4 if a check against the model's limits fails\n");
  }
  if (command == COMMAND_RUN) {
    printf("  --progress        Show progress even if standard error is not a terminal\n");
  }
  printf("  -h, --help        Show this\n\n%s", EXIT_STATUSES);
}

static enum parse_outcome refuse(enum command command, const char *problem, const char *word) {
  (void)fprintf(stderr, "funis: error: %s%s\nUsage: funis %s %s [OPTION]...; see funis %s --help\n",
                problem, word, COMMANDS[command].name, COMMANDS[command].arguments,
                COMMANDS[command].name);
  return PARSE_FAILED;
}

static enum parse_outcome set_value(enum command command, char *word,
                                    funis_simulation *simulation) {
  char *equals = strchr(word, '=');
  if (!equals) {
    return refuse(command, "--set takes PATH=VALUE, as in simulation.step=0.005, not ", word);
  }
  *equals = '\0';
  funis_status status = funis_override(simulation, word, equals + 1);
  *equals = '=';
  return status == FUNIS_OK ? PARSE_GO_ON : refuse(command, funis_error(simulation), "");
}

static enum parse_outcome take_option(int option, const char *word, struct options *options,
                                      funis_simulation *simulation) {
  switch (option) {
  case 1:
    if (options->model) {
      return refuse(options->command, "give one model only, not also ", optarg);
    }
    options->model = optarg;
    return PARSE_GO_ON;
  case 'o':
    options->output = optarg;
    return PARSE_GO_ON;
  case 'j':
    options->json = true;
    return PARSE_GO_ON;
  case 't':
    options->strict = true;
    return PARSE_GO_ON;
  case 'p':
    options->progress = true;
    return PARSE_GO_ON;
  case 's':
    return set_value(options->command, optarg, simulation);
  case 'h':
    print_command_help(options->command);
    return PARSE_DONE;
  default:
    return refuse(options->command, option == ':' ? "a value must follow " : "unknown option ",
                  word);
  }
}

static enum parse_outcome parse_command(int count, char **words, struct options *options,
                                        funis_simulation *simulation) {
  static const struct option LONG_OPTIONS[] = {{"output", required_argument, NULL, 'o'},
                                               {"set", required_argument, NULL, 's'},
                                               {"json", no_argument, NULL, 'j'},
                                               {"progress", no_argument, NULL, 'p'},
                                               {"strict", no_argument, NULL, 't'},
                                               {"help", no_argument, NULL, 'h'},
                                               {0}};
  enum parse_outcome outcome = PARSE_GO_ON;
  while (outcome == PARSE_GO_ON && optind < count) {
    const char *word = words[optind];
    int option = getopt_long(count, words, "-:o:h", LONG_OPTIONS, NULL);
    if (option == -1) { // after "--"
      options->model = optind < count ? words[optind] : options->model;
      break;
    }
    outcome = take_option(option, word, options, simulation);
  }
  if (outcome != PARSE_GO_ON) {
    return outcome;
  }
  if (!options->model) {
    return refuse(options->command, "name the model, a JSON file", "");
  }
  bool writes = COMMANDS[options->command].files != NULL;
  if (writes && (!options->output || !*options->output)) {
    return refuse(options->command, "say where to write, with -o", "");
  }
  return !writes && options->output
             ? refuse(options->command, "check writes no files; leave out -o", "")
             : PARSE_GO_ON;
}

enum parse_outcome parse_options(int count, char **words, struct options *options,
                                 funis_simulation *simulation) {
  *options = (struct options){.progress = isatty(STDERR_FILENO)};
  const char *first = count > 1 ? words[1] : "";
  for (int command = 0; command < COMMAND_COUNT; command++) {
    if (strcmp(first, COMMANDS[command].name) == 0) {
      options->command = (enum command)command;
      return parse_command(count - 1, words + 1, options, simulation);
    }
  }
  if (strcmp(first, "--version") == 0) {
    printf("funis %s\n", funis_version());
    return PARSE_DONE;
  }
  if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0) {
    print_overview(stdout);
    return PARSE_DONE;
  }
  if (count > 1) {
    (void)fprintf(stderr, "funis: error: unknown command '%s'\n\n", first);
  }
  print_overview(stderr);
  return PARSE_FAILED;
}
