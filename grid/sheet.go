package grid

// sheet finds the tiles of one level from their place. Node (i, j) is in column i and row j.
type sheet struct {
	columns, rows int     // of tiles
	tiles         []int32 // by row and column; 0 where there is none
}

func newSheet(columns, rows int) sheet {
	s := sheet{columns: (columns + TileSide - 1) / TileSide, rows: (rows + TileSide - 1) / TileSide}
	s.tiles = make([]int32, s.columns*s.rows)
	return s
}

func (s *sheet) tile(column, row int) int32 {
	if uint(column) >= uint(s.columns) || uint(row) >= uint(s.rows) {
		return 0
	}
	return s.tiles[row*s.columns+column]
}

// node returns the index of node (i, j), which is in tile 0 if it has no floor near it.
func (s *sheet) node(i, j int) int32 {
	return s.tile(i>>4, j>>4)*TileNodes + int32(j&(TileSide-1)*TileSide+i&(TileSide-1))
}

// number gives the tiles that are marked with a non-zero value the next indices of the tiling.
func (s *sheet) number(tiling Tiling) Tiling {
	next := int32(len(tiling))
	for at, marked := range s.tiles {
		if marked != 0 {
			s.tiles[at] = next
			next++
		}
	}
	for at, tile := range s.tiles {
		column, row := at%s.columns, at/s.columns
		if tile != 0 {
			tiling = append(tiling, [4]int32{s.tile(column-1, row), s.tile(column+1, row), s.tile(column, row-1), s.tile(column, row+1)})
		}
	}
	return tiling
}
