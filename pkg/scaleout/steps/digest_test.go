package steps

import "testing"

func TestOnlyALaterOptionThatIsSetCounts(t *testing.T) {
	const first, zero = `{"Inputs":null,"Options":{"K":0,"Seed":1},"Reducers":0}`, `{"Options":{"Floor":null}}`
	for request, want := range map[string]string{
		first: first,
		`{"Reducers":0,"Late":"","Group":{"On":false},"Inputs":null,"Options":{"Floor":null,"Seed":1,"K":0}}`: first,
		`{"Options":{"Floor":0,"K":2}}`:      `{"Options":{"K":2,"Floor":0}}`,
		`{"Late":"x","Group":{"On":true}}`:   `{"Group":{"On":true},"Late":"x"}`,
		`{"Extra":{"Paper":false,"Hops":0}}`: `{"Extra":{"Hops":0}}`,
	} {
		if got := canonical("", []byte(request), []byte(zero)); got != want {
			t.Errorf("%s counts as %s, want %s", request, got, want)
		}
	}
}
