fn main() {
    elbowroom::private::run_model_reader();
}
