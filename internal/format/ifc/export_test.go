package ifc

// House is for the test that goes through package importer.
var House = house
