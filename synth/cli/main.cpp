#include "synth/cli/program.h"

int main(int argc, char** argv) { return synth::run_program(argc, argv); }
