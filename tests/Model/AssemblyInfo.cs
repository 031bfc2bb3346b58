[assembly: Doorway.Quick]
