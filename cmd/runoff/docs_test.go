package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var root = filepath.Join("..", "..")

func readDoc(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// TestTheReadmesCommands runs them in order, in a copy of the samples, and holds the README's output against theirs.
func TestTheReadmesCommands(t *testing.T) {
	readme, dir := readDoc(t, filepath.Join(root, "README.md")), t.TempDir()
	if err := os.CopyFS(filepath.Join(dir, "samples"), os.DirFS(filepath.Join(root, "samples"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	var stdout, stderr bytes.Buffer
	commands := regexp.MustCompile(`(?m)^    (?:go run \./cmd/)?runoff ([^#\n]+)`).FindAllStringSubmatch(readme, -1)
	if len(commands) < 5 {
		t.Fatalf("only %d commands found", len(commands))
	}
	for _, command := range commands {
		if status := execute(t.Context(), strings.Fields(command[1]), &stdout, &stderr); status != exitDone {
			t.Errorf("runoff %s: status %d\n%s", command[1], status, &stderr)
		}
	}
	_, shown, _ := strings.Cut(readme, "```text\n")
	shown, _, _ = strings.Cut(shown, "```")
	for line := range strings.Lines(shown) {
		if strings.TrimSpace(line) != "..." && !strings.Contains(stdout.String(), line) {
			t.Errorf("the README shows %q, which no command prints", line)
		}
	}
}

func TestLinksInTheDocsLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)(#[^)]*)?\)`).FindAllStringSubmatch(readDoc(t, page), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s links to %s: %v", page, link[1], err)
			}
		}
	}
}
