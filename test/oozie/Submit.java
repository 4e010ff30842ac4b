import java.io.PrintStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import org.apache.oozie.client.OozieClient;
import org.apache.oozie.client.WorkflowAction;
import org.apache.oozie.client.WorkflowJob;
import org.apache.oozie.local.LocalOozie;
import org.apache.oozie.util.XConfiguration;

/**
 * Runs one workflow on Oozie's engine, given a properties file and further NAME=VALUE. It prints
 * the workflow's status, and the errors that "oozie job -info" would show for it.
 */
public final class Submit {
  public static void main(String[] arguments) {
    PrintStream out = System.out;
    System.setOut(System.err); // the engine prints too
    try {
      Properties given = new Properties();
      try (Reader file = Files.newBufferedReader(Path.of(arguments[0]))) {
        given.load(file);
      }
      for (int i = 1; i < arguments.length; i++) {
        String[] pair = arguments[i].split("=", 2);
        given.setProperty(pair[0], pair[1]);
      }
      given.setProperty(OozieClient.USER_NAME, System.getProperty("user.name"));
      LocalOozie.start();
      // The server's web front resolves one property in another, too.
      WorkflowJob job = run(new XConfiguration(given).resolve().toProperties());
      out.println(job.getStatus());
      for (WorkflowAction action : job.getActions()) {
        if (action.getErrorMessage() != null) {
          out.printf(
              "%s %s: %s%n", action.getName(), action.getErrorCode(), action.getErrorMessage());
        }
      }
      System.exit(job.getStatus() == WorkflowJob.Status.SUCCEEDED ? 0 : 1);
    } catch (Throwable e) {
      e.printStackTrace();
      System.exit(2); // the engine's threads would keep the process alive
    }
  }

  private static WorkflowJob run(Properties properties) throws Exception {
    OozieClient client = LocalOozie.getClient();
    String id = client.run(properties);
    while (true) {
      Thread.sleep(1000);
      WorkflowJob job = client.getJobInfo(id);
      if (job.getStatus() != WorkflowJob.Status.RUNNING) {
        return job;
      }
    }
  }
}
