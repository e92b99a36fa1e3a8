package tiles

// Sheet finds the tiles of one level from their place. Node (i, j) is in column i and row j.
type Sheet struct {
	Columns, Rows int     // of tiles
	Tiles         []int32 // by row and column; 0 where there is none
}

// NewSheet returns a sheet without tiles, for so many columns and rows of nodes.
func NewSheet(columns, rows int) Sheet {
	s := Sheet{Columns: (columns + TileSide - 1) / TileSide, Rows: (rows + TileSide - 1) / TileSide}
	s.Tiles = make([]int32, s.Columns*s.Rows)
	return s
}

// Tile returns the index of a tile, or 0.
func (s *Sheet) Tile(column, row int) int32 {
	if uint(column) >= uint(s.Columns) || uint(row) >= uint(s.Rows) {
		return 0
	}
	return s.Tiles[row*s.Columns+column]
}

// Node returns the index of node (i, j), which is in tile 0 if it has no floor near it.
func (s *Sheet) Node(i, j int) int32 {
	return s.Tile(i>>4, j>>4)*TileNodes + int32(j&(TileSide-1)*TileSide+i&(TileSide-1))
}

// Number gives the tiles that are marked with a non-zero value the next indices of the tiling.
func (s *Sheet) Number(tiling Tiling) Tiling {
	next := int32(len(tiling))
	for at, marked := range s.Tiles {
		if marked != 0 {
			s.Tiles[at] = next
			next++
		}
	}
	for at, tile := range s.Tiles {
		column, row := at%s.Columns, at/s.Columns
		if tile != 0 {
			tiling = append(tiling, [4]int32{s.Tile(column-1, row), s.Tile(column+1, row), s.Tile(column, row-1), s.Tile(column, row+1)})
		}
	}
	return tiling
}
