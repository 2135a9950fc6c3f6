import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import javax.xml.XMLConstants;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;

/** The JDK's XSLTC as a contender. contender.ts describes the requests. */
public class Xsltc {
  private Callable<byte[]> task;

  private String prepare(Path stylesheet, Path source, Path result) throws Exception {
    TransformerFactory factory = TransformerFactory.newDefaultInstance();
    factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
    factory.setAttribute(XMLConstants.ACCESS_EXTERNAL_STYLESHEET, "file");
    // One transformer serves every run, which spares XSLTC the cost of setting one up.
    Transformer transformer = factory.newTemplates(new StreamSource(stylesheet.toFile())).newTransformer();
    byte[] bytes = Files.readAllBytes(source);
    String uri = source.toUri().toString();
    task = () -> {
      ByteArrayOutputStream output = new ByteArrayOutputStream();
      transformer.transform(new StreamSource(new ByteArrayInputStream(bytes), uri), new StreamResult(output));
      return output.toByteArray();
    };
    // The second result is the one checked, so that anything left over from the first would show.
    task.call();
    Files.write(result, task.call());
    return "";
  }

  private String repeat(double milliseconds) throws Exception {
    long start = System.nanoTime();
    for (long runs = 1; ; runs++) {
      task.call();
      double elapsed = (System.nanoTime() - start) / 1e6;
      if (elapsed >= milliseconds) return Double.toString(elapsed / runs);
    }
  }

  private String answer(String[] fields) throws Exception {
    return switch (fields[0]) {
      case "version" -> "JDK " + System.getProperty("java.version");
      case "prepare" -> prepare(Path.of(fields[1]), Path.of(fields[2]), Path.of(fields[3]));
      case "repeat" -> repeat(Double.parseDouble(fields[1]));
      default -> throw new IllegalArgumentException("unknown request " + fields[0]);
    };
  }

  public static void main(String[] arguments) throws Exception {
    // The JDK's limits on the size of expressions would refuse ordinary stylesheets.
    for (String limit : new String[] {"xpathExprGrpLimit", "xpathExprOpLimit", "xpathTotalOpLimit"}) {
      System.setProperty("jdk.xml." + limit, "0");
    }
    // xsl:message prints here.
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    Xsltc contender = new Xsltc();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      try {
        System.out.println("ok " + contender.answer(line.split("\t")));
      } catch (Exception | LinkageError | StackOverflowError error) {
        System.out.println("error " + error.toString().replaceAll("\\s+", " "));
      }
    }
  }
}
