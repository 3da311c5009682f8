package bench;

import com.alibaba.fastjson2.JSON;
import com.alibaba.fastjson2.JSONObject;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.GlobalConfiguration;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * `Runner embedded|remote|detached CONFIG_DIR` runs the job that each line of standard input names, and answers each
 * with a line that holds its running time in milliseconds, or when detached with 0 once it is submitted. An embedded
 * cluster lasts from job to job, and so stays warm.
 */
public final class Runner {
  private interface Cluster {
    long run(JobGraph job) throws Exception;
  }

  public static void main(String[] args) {
    try {
      Configuration config = GlobalConfiguration.loadConfiguration(args[1]);
      Cluster cluster = args[0].equals("embedded") ? embedded(config) : remote(config, args[0].equals("detached"));
      var requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
      for (String line; (line = requests.readLine()) != null; ) {
        JSONObject request = JSON.parseObject(line);
        JSONObject params = request.getJSONObject("params");
        var env = new StreamExecutionEnvironment(config);
        new Jobs(new Endpoints(env, params), params).build(request.getString("job"));
        System.out.println(cluster.run(env.getStreamGraph().getJobGraph()));
      }
      System.exit(0);
    } catch (Exception failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  private static Cluster embedded(Configuration config) throws Exception {
    var cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setNumSlotsPerTaskManager(config.get(CoreOptions.DEFAULT_PARALLELISM))
                .setCommonBindAddress("127.0.0.1")
                .build());
    cluster.start();
    return job -> cluster.executeJobBlocking(job).getNetRuntime();
  }

  private static Cluster remote(Configuration config, boolean isDetached) throws Exception {
    var client = new RestClusterClient<>(config, "bench");
    return job -> {
      JobID id = client.submitJob(job).get();
      if (isDetached) return 0;
      client.requestJobResult(id).get().toJobExecutionResult(Runner.class.getClassLoader());
      Map<JobStatus, Long> times = client.getJobDetails(id).get().getTimestamps();
      return times.get(JobStatus.FINISHED) - times.get(JobStatus.RUNNING);
    };
  }
}
