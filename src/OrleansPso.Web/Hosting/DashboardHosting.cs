using Orleans.Dashboard;

namespace OrleansPso.Web.Hosting;

/// <summary>Adds the services behind the Orleans dashboard.</summary>
internal static class DashboardHosting
{
    /// <summary>
    /// Call it after the silo or the cluster client has been added. Every silo of a cluster needs it, with or without pages of its own,
    /// because the dashboard's grains run anywhere and ask each silo for its counters.
    /// </summary>
    public static void AddDashboard(this IHostApplicationBuilder builder)
    {
        if (!builder.Properties.TryAdd(typeof(DashboardHosting), true))
        {
            return;
        }

        if (builder.Services.Any(service => service.ServiceType == typeof(ILocalSiloDetails)))
        {
            builder.Services.AddOrleans(silo => silo.AddDashboard());
        }
        else
        {
            builder.Services.AddOrleansClient(client => client.AddDashboard());
        }
    }
}
