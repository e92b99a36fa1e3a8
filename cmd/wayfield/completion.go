package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/wayfield-sim/wayfield/internal/scenario/examples"
	"github.com/wayfield-sim/wayfield/internal/sim"
)

// The scripts ask the program itself, so that they stay right after an upgrade. Where it has nothing, the shell offers files.
var completionScripts = map[string]string{
	"bash": `_wayfield() {
	local IFS=$'\n' word="${COMP_WORDS[COMP_CWORD]}"
	COMPREPLY=($("${COMP_WORDS[0]}" completion --words -- "${COMP_WORDS[@]:1:COMP_CWORD}"))
	if [[ $COMP_CWORD -gt 1 && $word != -* && ${COMP_WORDS[COMP_CWORD-1]} != -* ]]; then COMPREPLY+=($(compgen -f -- "$word")); fi
}
complete -o default -o filenames -F _wayfield wayfield
`,
	"zsh": `_wayfield() {
	local -a found=(${(f)"$(${words[1]} completion --words -- "${(@)words[2,CURRENT]}")"})
	compadd -a found
	if (( CURRENT > 2 )); then _files; fi
}
compdef _wayfield wayfield
`,
	"fish": `complete -c wayfield -a '(wayfield completion --words -- (commandline -opc)[2..] (commandline -ct))'
complete -c wayfield -n __fish_use_subcommand -f
`,
}

func completionCommand() *cli.Command {
	return &cli.Command{
		Name: "completion", Usage: "print the script that completes commands, flags and names in a shell", ArgsUsage: "bash|zsh|fish",
		Flags: []cli.Flag{&cli.BoolFlag{Name: "words", Hidden: true}},
		Action: func(c *cli.Context) error {
			if c.Bool("words") {
				for _, word := range completions(c.App, c.Args().Slice()) {
					fmt.Println(word)
				}
				return nil
			}
			script, known := completionScripts[c.Args().First()]
			if !known || c.NArg() != 1 {
				return inputError("`completion` takes one of bash, zsh and fish")
			}
			fmt.Print(script)
			return nil
		},
	}
}

// completions returns what the last of the words after the program's name could become.
func completions(app *cli.App, words []string) (found []string) {
	if len(words) == 0 {
		return nil
	}
	last := words[len(words)-1]
	listed := last[:strings.LastIndex(last, ",")+1]
	for _, candidate := range candidates(app, words[:len(words)-1], strings.HasPrefix(last, "-")) {
		if strings.HasPrefix(listed+candidate, last) {
			found = append(found, listed+candidate)
		}
	}
	return found
}

func candidates(app *cli.App, before []string, flag bool) (names []string) {
	if len(before) == 0 || before[0] == "help" {
		for _, command := range app.VisibleCommands() {
			names = append(names, command.Name)
		}
		return names
	}
	switch command, previous := app.Command(before[0]), before[len(before)-1]; {
	case command == nil:
	case flag:
		for _, f := range command.VisibleFlags() {
			names = append(names, "--"+f.Names()[0])
		}
	case previous == "--strategy" || previous == "--strategies":
		return sim.Strategies()
	case previous == "--movement" || previous == "--movements":
		return sim.Movements()
	case len(before) == 1 && (command.ArgsUsage == "SCENARIO" || command.Name == "examples"):
		return examples.Names()
	}
	return names
}
