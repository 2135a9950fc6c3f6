import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;
import java.util.HashMap;
import java.util.concurrent.Callable;
import javax.xml.transform.stream.StreamSource;
import net.sf.saxon.s9api.Processor;
import net.sf.saxon.s9api.QName;
import net.sf.saxon.s9api.XdmAtomicValue;
import net.sf.saxon.s9api.XsltExecutable;
import net.sf.saxon.s9api.XsltTransformer;

/** Saxon-HE as a contender. contender.ts describes the requests. */
public class Saxon {
  private final Processor processor = new Processor(false);
  private final Map<String, XsltExecutable> compiled = new HashMap<>();
  private Callable<byte[]> task;

  private XsltExecutable compile(String file) throws Exception {
    if (!compiled.containsKey(file)) compiled.put(file, processor.newXsltCompiler().compile(new StreamSource(new File(file))));
    return compiled.get(file);
  }

  private String prepare(String stylesheet, File source, File result) throws Exception {
    XsltExecutable executable = compile(stylesheet);
    byte[] bytes = Files.readAllBytes(source.toPath());
    task = () -> {
      ByteArrayOutputStream output = new ByteArrayOutputStream();
      XsltTransformer transformer = executable.load();
      transformer.setSource(new StreamSource(new ByteArrayInputStream(bytes), source.toURI().toString()));
      transformer.setDestination(processor.newSerializer(output));
      transformer.transform();
      return output.toByteArray();
    };
    Files.write(result.toPath(), task.call());
    return "";
  }

  private String transform(String[] fields) throws Exception {
    XsltTransformer transformer = compile(fields[1]).load();
    for (int index = 4; index < fields.length; index++) {
      String[] pair = fields[index].split("=", 2);
      transformer.setParameter(new QName(pair[0]), new XdmAtomicValue(pair[1], net.sf.saxon.s9api.ItemType.UNTYPED_ATOMIC));
    }
    if (fields[2].startsWith("#")) transformer.setInitialTemplate(QName.fromClarkName(fields[2].substring(1)));
    else transformer.setSource(new StreamSource(new File(fields[2])));
    transformer.setBaseOutputURI(new File(fields[3]).toURI().toString());
    transformer.setDestination(processor.newSerializer(new File(fields[3])));
    transformer.transform();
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
      case "version" -> processor.getSaxonProductVersion() + " on JDK " + System.getProperty("java.version");
      case "prepare" -> prepare(fields[1], new File(fields[2]), new File(fields[3]));
      case "transform" -> transform(fields);
      case "repeat" -> repeat(Double.parseDouble(fields[1]));
      default -> throw new IllegalArgumentException("unknown request " + fields[0]);
    };
  }

  public static void main(String[] arguments) throws Exception {
    // xsl:message and warnings print here.
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    Saxon contender = new Saxon();
    BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line; (line = requests.readLine()) != null; ) {
      try {
        System.out.println("ok " + contender.answer(line.split("\t")));
      } catch (Exception | StackOverflowError error) {
        String code = error instanceof net.sf.saxon.s9api.SaxonApiException known && known.getErrorCode() != null ? known.getErrorCode().getLocalName() : "";
        System.out.println("error " + code + " " + error.toString().replaceAll("\\s+", " "));
      }
    }
  }
}
