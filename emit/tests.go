package emit

// writeTests writes the package's own tests, benchmarks and example.
func (j *job) writeTests() {
	for _, topic := range []string{"values_test", "element_test", "inverse_test", "batch_test", "extras_test", "example_test"} {
		j.include(topic, topic)
	}
	if j.divsteps != nil {
		j.include("inverse_test", "safegcd_test")
	}
}
