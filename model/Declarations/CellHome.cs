namespace Doorway.Model;

/// <summary>Where the engines keep a cell of a specification: in the register with this id or, if it is local, in that ghost variable.</summary>
internal readonly record struct CellHome(bool IsRegister, int Id)
{
    public static CellHome Register(int id) => new(IsRegister: true, id);

    public static CellHome Ghost(int id) => new(IsRegister: false, id);
}
