namespace FastKernel;
internal static class Tune
{
    public static int Vacated = 1, Load = 0, Sort = 256, T0 = 7, T1 = 9, F0 = 5, F1 = 10, F2 = 0, Aspire = 1;
    public static int Sq = 4, Bal = 150, Rounds = 8, Z0 = 4, Z1 = 4, Share = 50, PassK = 400;
    public static int S0 = 3, S1 = 6, Radius = 40, Power = 10, Tour = 0, Near = 0, WFrom = 3000, W = 500, WM = 20, P = 0, E = 70, PFrom = 100, PK = 40, Syncs = 8, G = 60, EMax = 200, Patience = 100, Few = 2, L0 = 40, L1 = 60;
}
