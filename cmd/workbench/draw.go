package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"example.com/workbench/internal/engine"
	"example.com/workbench/internal/picture"
)

func newDraw(a *app) *cobra.Command {
	var options engine.DrawOptions
	cmd := &cobra.Command{
		Use:   "draw SPEC [INPUT]",
		Short: "Draw a machine, an LR automaton or an input's tree",
		Long: `Draw a picture of a spec, or of what it makes of an input. Without --picture
it is the first of these that applies:

  machine       fa, fst, pda, pdt: the state diagram; with an input, its run in colour
  nfa           regex: Thompson's NFA
  dfa, min-dfa  regex, fa: the subset construction, and the minimal DFA
  scanner       lexer: its DFA, with the token of each final state
  lr            any grammar: the LR(0) automaton, or that of --parser with its conflicts
  items         any grammar: the NFA of LR(0) items
  diagrams      any grammar: a transition diagram for each nonterminal
  built         sdd, sdt and an input: the tree or DAG that node and dag built
  annotated     sdd, sdt and an input: the annotated tree with its dependency graph
  trees         sdts and an input: the input tree and the output tree, side by side
  tree          any grammar and an input: the parse tree

The extension of -o picks the format. SVG, TikZ and DOT need nothing installed;
PNG and PDF need Graphviz's dot.`,
		Example: `  workbench draw example:signs -o signs.svg
  workbench draw example:expression --parser lalr -o automaton.pdf
  workbench draw example:infix-to-postfix '(a+b)*c' --format tikz
  workbench draw example:syntax-dag 'a+a*b' --picture annotated -o tree.png`,
		Args:              cobra.RangeArgs(1, 2),
		ValidArgsFunction: completeSpec,
	}
	format := a.addFormats(cmd, picture.Formats()...)
	addMethod(cmd, &options.Method)
	addChoice(cmd, &options.Picture, "picture", "what to draw", append([]string{"auto"}, engine.Pictures()...)...)
	cmd.Flags().IntVar(&options.Parse, "parse", 0, "draw the `N`th parse of an ambiguous input")
	cmd.Flags().IntVar(&options.MaxNodes, "max-nodes", 0,
		fmt.Sprintf("the most nodes in a picture (default %d, and %d in a tree)", engine.DefaultGraphNodes, engine.DefaultTreeNodes))
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := a.knownExtension(cmd, picture.Formats()); err != nil {
			return err
		}
		if binary := format() == "png" || format() == "pdf"; binary && (a.outputPath == "" || a.outputPath == "-") && isTerminal(a.stdout) {
			return errors.New("a terminal cannot show that format; name a file with -o")
		}
		m, err := a.open(args[0])
		if err != nil {
			return err
		}
		input := ""
		if len(args) > 1 {
			input, options.Input = args[1], &args[1]
		}
		p, err := m.Draw(options)
		if err != nil {
			return a.placed(err, input)
		}
		for _, note := range p.Notes {
			a.say("note: %s", note)
		}
		return a.output(func(w io.Writer) error { return p.Write(w, format()) })
	}
	return cmd
}
