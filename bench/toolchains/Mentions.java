import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.nio.file.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.tools.*;

/** Prints, for each file below a folder, the files of the types that javac finds it to name. */
public class Mentions {
  public static void main(String[] args) throws Exception {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    List<Path> paths =
        Files.walk(Path.of(args[0]))
            .filter(path -> path.toString().endsWith(".java") && !path.endsWith("module-info.java"))
            .toList();
    var sources = compiler.getStandardFileManager(null, null, null).getJavaFileObjectsFromPaths(paths);
    // Libraries are absent, so it has to go on after errors.
    var options = List.of("-proc:none", "-XDshould-stop.ifError=FLOW");
    JavacTask task = (JavacTask) compiler.getTask(null, null, error -> {}, options, null, sources);
    var units = task.parse();
    task.analyze();
    Trees trees = Trees.instance(task);
    for (CompilationUnitTree unit : units) {
      Set<String> named = new TreeSet<>(Set.of(unit.getSourceFile().getName()));
      new TreePathScanner<Void, Void>() {
        @Override
        public Void scan(Tree tree, Void none) {
          if ((tree instanceof IdentifierTree || tree instanceof MemberSelectTree)
              && trees.getSourcePositions().getEndPosition(unit, tree) >= 0
              && trees.getElement(new TreePath(getCurrentPath(), tree)) instanceof TypeElement type
              && trees.getPath(type) != null) {
            named.add(trees.getPath(type).getCompilationUnit().getSourceFile().getName());
          }
          return super.scan(tree, none);
        }
      }.scan(new TreePath(unit), null);
      for (String to : named) System.out.println(unit.getSourceFile().getName() + "\t" + to);
    }
  }
}
