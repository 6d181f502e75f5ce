/** One model in each layout: a blend with a constant, every type of row, ranges and bounds. */
export const BLEND = {
  sense: 'maximize',
  constant: 7,
  variables: {
    ore: [1.5, 0, 1000],
    scrap: [-2, -Infinity, -1],
    flux: [0, 2, 2],
    trade: [0, -Infinity, Infinity],
    stock: [0, -3, Infinity],
  },
  constraints: {
    mass: [10, 10, { ore: 1, scrap: 1 }],
    cap: [6, 8, { ore: 2, flux: 1 }],
    floor: [1, 4, { scrap: -1, trade: 1 }],
    down: [-2, 0, { stock: 0.5 }],
    open: [0, Infinity, { stock: 1 }],
  },
};

export const FIXED_MPS = `* A comment
NAME          BLEND
OBJSENSE
    MAX
ROWS
 N  profit    $ what is left
 E  mass
 L  cap
 G  floor
 E  down
 G  open
 N  unused
COLUMNS
    ore       profit             1.5   mass                1.
              cap                 2.   $ the same column
    scrap     profit              -2   mass                 1
              floor               -1   unused               9
    flux      cap                  1
    trade     floor                1
    stock     down                .5   open                 1
RHS
              profit              -7   mass                10
              cap                  8   floor                1
RANGES
    R         cap                  2   floor               -3
              down                -2
BOUNDS
 UP B         ore              1.0D3
 UP           scrap               -1
 FX           flux                 2
 FR           trade
 LO           stock               -3
 PL           stock
ENDATA
`;

export const FREE_MPS = `NAME
OBJSENSE MAXIMIZE
rows
N profit
E mass
L cap
G floor
E down
G open
columns
ore profit 1.5 mass 1
scrap\tprofit\t-2\tmass\t1
scrap floor -1
ore cap 2
flux cap 1
trade floor 1
stock down 5e-1 open 1
rhs
RHS profit -7 mass 10
RHS cap 8 floor 1
ranges
cap 2 floor 3
down -2
bounds
UP ore 1000
MI scrap
UP scrap -1
FX flux 2
LO trade -1e30
LO stock -3
endata`;

/** As a program writes it, with every section and type of bound. */
export const PLAIN_MPS = `* A comment
NAME plain
OBJSENSE
    MAX
ROWS
 E mass
 N profit
 L cap
 N spare
 G floor
COLUMNS
 ore cap 2 profit 1.5
 ore mass .1 spare 3
 scrap\tprofit\t-2.\tmass\t+1
 flux floor 0.30000000000000004 cap 0
 trade floor 1e-3
 stock mass -123456.789012345

RHS
 b profit -7 mass 10
 b cap 8 floor 1
RANGES
 r cap 2 mass -3
BOUNDS
 UP x ore 1000
 LO x ore -1e30
 MI x scrap
 UP x scrap -1
 FR x stock
 FX x flux 2
 PL x trade
ENDATA
`;

export const LP = `\\ A comment
Maximize
 profit: 1.5 ore - 2scrap + 3
   + 4
Subject To
 mass: ore + scrap = 10
 cap: 6 <= ore + flux + ore <= 8 \\ ore stands twice
 floor: 4 >= - scrap + 1 * trade >= 1
 down: -2 =< .5 stock < 0
 open: stock + 1 => 1
Bounds
 ore <= 1e3
 -inf <= scrap <= -1
 flux = 2
 trade free
 -3 <= stock
Generals
End
`;
