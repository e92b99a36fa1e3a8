package output

import (
	"math"
	"strconv"
	"testing"
)

func TestNumbersAreWrittenAsStrconvWritesThem(t *testing.T) {
	for _, x := range []float64{0, 0.00049, 0.07, -0.26, 1, 9.99996, 10.2031, -100.0104, 999.99999, 9999.4, 10000, -5800123.45678} {
		for decimals := 1; decimals <= 4; decimals++ {
			table := &Table{separator: ','}
			want := strconv.FormatFloat(x, 'f', decimals, 64) + "," + strconv.Itoa(int(x)) + ","
			if got := string(table.Number(x, decimals).Integer(int(x)).row); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
	if got := string((&Table{separator: ','}).Number(math.NaN(), 2).Number(-0.001, 2).row); got != ",0.00," {
		t.Errorf("NaN and a rounded zero give %s", got)
	}
}
