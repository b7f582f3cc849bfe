import java.io.BufferedReader;
import java.io.InputStreamReader;
import org.apache.commons.lang3.StringUtils;

public class Mid {
  public static void main(String[] unused) throws Exception {
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    for (String line; (line = lines.readLine()) != null;) {
      String[] values = line.split(" ");
      try {
        System.out.println("ok " + StringUtils.mid("foobar", Integer.parseInt(values[0]), Integer.parseInt(values[1])));
      } catch (RuntimeException error) {
        System.out.println("error " + error.getClass().getSimpleName() + " " + error.getMessage());
      }
    }
  }
}
