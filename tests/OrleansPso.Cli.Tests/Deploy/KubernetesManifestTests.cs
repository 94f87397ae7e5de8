using k8s;
using k8s.Models;
using OrleansPso.Storage.Postgres;
using YamlDotNet.Core;

namespace OrleansPso.Cli.Tests;

public class KubernetesManifestTests
{
    private static readonly string Text = string.Join("---\n", Directory.GetFiles(Repository.PathOf("deploy/kubernetes")).Select(File.ReadAllText));

    private static List<object> Objects => KubernetesYaml.LoadAllFromString(Text, strict: true);

    private static V1Deployment Silos => Objects.OfType<V1Deployment>().Single();

    private static V1StatefulSet Database => Objects.OfType<V1StatefulSet>().Single();

    private static V1PodTemplateSpec[] Pods => [Silos.Spec.Template, Database.Spec.Template];

    [Fact]
    public void A_misspelled_field_would_be_noticed() =>
        Assert.Throws<YamlException>(() => KubernetesYaml.LoadAllFromString(Text.Replace("livenessProbe", "livelinessProbe"), strict: true));

    [Fact]
    public void Selectors_ports_and_volumes_lead_somewhere()
    {
        Assert.Equal(Silos.Spec.Selector.MatchLabels, Silos.Spec.Template.Metadata.Labels);
        Assert.Equal(Database.Spec.Selector.MatchLabels, Database.Spec.Template.Metadata.Labels);
        Assert.All(Objects.OfType<V1Service>(), service =>
        {
            var pod = Assert.Single(Pods, pod => service.Spec.Selector.All(pod.Metadata.Labels.Contains));
            Assert.Contains(service.Spec.Ports.Single().TargetPort.Value, pod.Spec.Containers.Single().Ports.Select(port => port.Name));
        });
        Assert.Equal(Silos.Spec.Template.Spec.Volumes.Select(volume => volume.Name), Silos.Spec.Template.Spec.Containers.Single().VolumeMounts.Select(mount => mount.Name));
    }

    [Fact]
    public void A_silo_is_started_with_what_pso_accepts_and_finds_the_database()
    {
        var silo = Silos.Spec.Template.Spec.Containers.Single();
        var url = ClusterUrl.Parse(silo.Env.Single(variable => variable.Name == "PSO_CLUSTER").Value);

        DeployTools.AssertPsoAccepts(silo.Args);
        Assert.Contains($"@{Database.Spec.ServiceName}:5432/", url.ToString(), StringComparison.Ordinal);
        Assert.Contains($"http://0.0.0.0:{silo.Ports.Single(port => port.Name == "http").ContainerPort}", silo.Args);
        Assert.All([silo.StartupProbe, silo.ReadinessProbe, silo.LivenessProbe], probe => Assert.Equal(("/healthz", "http"), (probe.HttpGet.Path, probe.HttpGet.Port.Value)));
    }

    [Fact]
    public void Nothing_runs_as_root_and_no_secret_is_written_down()
    {
        var secrets = Pods.SelectMany(pod => pod.Spec.Containers.Single().Env).Where(variable => variable.Name is "POSTGRES_PASSWORD" or "PGPASSWORD" or "PSO_TOKEN");

        Assert.All(Pods, pod => Assert.True(pod.Spec.SecurityContext.RunAsNonRoot));
        Assert.Equal(["password", "password", "token"], secrets.Select(variable => variable.ValueFrom.SecretKeyRef.Key).Order());
        Assert.Empty(Objects.OfType<V1Secret>());
    }
}
