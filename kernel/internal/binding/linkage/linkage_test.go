package linkage

import "testing"

func TestOnlyTheThirdNumberMayDiffer(t *testing.T) {
	for library, same := range map[string]bool{
		"3.1.2": true, "3.1.3-p1": true, "3.2.2": false, "2.1.2": false, "3.10.2": false, "3": false, "": false,
	} {
		err := SameSeries("FLINT", "3.1.2", library)
		if (err == nil) != same {
			t.Errorf("headers 3.1.2 and library %q: %v", library, err)
		}
	}
}
