// Prints the imports of each file that standard input names, from the folder in the first argument.
package main

import (
	"bufio"
	"fmt"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strconv"
)

func main() {
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		path := filepath.Join(os.Args[1], lines.Text())
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.ImportsOnly)
		if err != nil {
			panic(err)
		}
		for _, spec := range file.Imports {
			name, _ := strconv.Unquote(spec.Path.Value)
			fmt.Printf("%s\t%s\n", lines.Text(), name)
		}
	}
}
