namespace Doorway.Model;

internal sealed record OperationInfo(string Name, Domain Argument, Domain Result, int? MostSteps)
{
    public string Call(long argument, Edition edition = Edition.Current) => $"{Name}({Argument.Format(argument, edition)})";

    public string Returned(long argument, long result) => $"{Call(argument)} returned {Result.Format(result)}".TrimEnd();

    public string Return(long result, Edition edition = Edition.Current) =>
        Result == Domain.None ? Name : $"{Name} = {Result.Format(result, edition)}";
}
