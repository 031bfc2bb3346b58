namespace Doorway.Model;

/// <summary>Only process 0's declarations count, so a constructor that knows its process's number must not let that change them.</summary>
internal static class OwnNumbers
{
    /// <summary><paramref name="functionsOf"/> gives the invariants and meanings of a new protocol object for a process.</summary>
    public static void RequireSameDeclarations(DeclarationBuilder first, CapturedVariables? captures, Func<int, List<Delegate>> functionsOf)
    {
        var site = first.Definition.DeclaredAt;
        for (var p = 1; p < first.Processes; p++)
        {
            var other = new DeclarationBuilder(first.Definition, first.Scenario, first.IsExhaustive, declaredBy: p);
            first.Definition.Declare(other);
            var differs = Outline(first).Zip(Outline(other)).FirstOrDefault(pair => pair.First != pair.Second);
            if (differs.First is not null)
                throw new ProtocolException(
                    site,
                    $"process 0 declares {differs.First}, and process {p} {differs.Second}; declarations must not depend on setup.Process"
                );
            if (captures?.Difference(functionsOf(0), functionsOf(p)) is { } variable)
                throw new ProtocolException(
                    site,
                    $"an invariant or specification reads '{variable}', which depends on setup.Process; it belongs to no process"
                );
        }
    }

    private static IEnumerable<string> Outline(DeclarationBuilder builder) =>
        [
            .. builder.Registers.Select(each =>
                $"{each.Name()} ({each.Rules.Kind.Name()} {each.Family.Domain}, at first {(each.Initial is { } code ? each.Format(code) : "any")}"
                + $"{(each.Owner is { } owner ? $", of process {owner}" : "")})"
            ),
            .. builder.OperationsById.Select(each => $"{each.Name}({each.Argument}): {each.Result} {each.MostSteps}".TrimEnd()),
            .. builder.Ghosts.Select(each => $"{each.Name} ({each.Domain}, at first {each.Domain.Format(each.Initial)})"),
            .. builder.Labels.Concat(builder.StateClaims.Select(each => each.Name)),
            .. builder.Alarms.Select(each => $"the alarm {each.Name} {each.AtStart}".TrimEnd()),
            .. builder.Durables.Select(each => $"{each.Name} (durable, at first {Convert.ToHexString(each.Initial.Bytes)})"),
            .. builder.Networks.Select(each =>
                $"a network with [{string.Join(", ", each.InFlight.Select(first => $"{each.Show(first.Message)} from {first.From} to {first.To}"))}] in flight"
            ),
            "nothing more",
            $"the modes {string.Join(' ', builder.Sharing.Modes)}, at most {builder.Sharing.MostInside} inside",
        ];
}
